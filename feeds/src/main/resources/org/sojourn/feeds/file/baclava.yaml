# The two tables of the R package baclava. They are recognised by their columns.
tables:
  - person: {person_id: id}
    events:
      - event: screen
        age: age_assess
        result: {column: disease_detected, codes: {0: negative, 1: positive, "false": negative, "true": positive}}
        finding: {column: disease_detected, codes: {0: "", 1: cancer, "false": "", "true": cancer}}
  - person: {person_id: id}
    events:
      - {event: entry, age: age_entry}
      - event: {column: endpoint_type, codes: {censored: exit, preclinical: diagnosis, clinical: diagnosis}}
        age: age_endpoint
        detection: {column: endpoint_type, codes: {censored: "", preclinical: screen, clinical: clinical}}
