# For `promtool test rules`: every alert fires in the first case, and none in the second.
rule_files: [rules.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="sojourn"}', values: 0x500}
      - {series: 'sojourn_fit_failing{programme="p",analysis="a"}', values: 1x500}
      - {series: 'sojourn_fit_rhat{programme="p",analysis="a"}', values: 1.2x500}
      - {series: 'sojourn_estimate_stale{programme="p",analysis="a"}', values: 1x500}
      - {series: 'sojourn_estimate_age_seconds{programme="p",analysis="a"}', values: 5000000+60x500}
      - {series: 'sojourn_fit_seconds_max{programme="p",analysis="a"}', values: 2000x500}
      - {series: 'sojourn_fits_waiting', values: 2x500}
      - {series: 'sojourn_registry_lag_days{programme="p"}', values: 1200x500}
      - {series: 'kafka_consumer_fetch_manager_records_lag', values: 200000x500}
      - {series: 'sojourn_rows_total{programme="p",outcome="rejected"}', values: 0+10x500}
      - {series: 'sojourn_rows_total{programme="p",outcome="accepted"}', values: 0+100x500}
      - {series: 'sojourn_records_set_aside_total', values: 0+1x500}
    alert_rule_test:
      - eval_time: 8h
        alertname: SojournDown
        exp_alerts:
          - exp_labels: {job: sojourn, severity: critical}
            exp_annotations: {summary: "A Sojourn process does not answer.", runbook: "docs/runbook.md#sojourndown"}
      - eval_time: 8h
        alertname: SojournFitFailing
        exp_alerts:
          - exp_labels: {programme: p, analysis: a, severity: warning}
            exp_annotations: {summary: "The last fit failed or cannot be trusted.", runbook: "docs/runbook.md#sojournfitfailing"}
      - eval_time: 8h
        alertname: SojournChainsUnsound
        exp_alerts:
          - exp_labels: {programme: p, analysis: a, severity: warning}
            exp_annotations: {summary: "The last fit has a high R-hat, divergences or too few effective draws.", runbook: "docs/runbook.md#sojournchainsunsound"}
      - eval_time: 8h
        alertname: SojournEstimateStale
        exp_alerts:
          - exp_labels: {programme: p, analysis: a, severity: warning}
            exp_annotations: {summary: "No sound fit of the newest data has stood for six hours.", runbook: "docs/runbook.md#sojournestimatestale"}
      - eval_time: 8h
        alertname: SojournEstimateOld
        exp_alerts:
          - exp_labels: {programme: p, analysis: a, severity: warning}
            exp_annotations: {summary: "The estimate is over 45 days old.", runbook: "docs/runbook.md#sojournestimateold"}
      - eval_time: 8h
        alertname: SojournFitsSlow
        exp_alerts:
          - exp_labels: {programme: p, analysis: a, severity: warning}
            exp_annotations: {summary: "A refit took over half an hour.", runbook: "docs/runbook.md#sojournfitsslow"}
      - eval_time: 8h
        alertname: SojournFitsQueued
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Fits have been waiting for a place for an hour.", runbook: "docs/runbook.md#sojournfitsqueued"}
      - eval_time: 8h
        alertname: SojournRegistryLagging
        exp_alerts:
          - exp_labels: {programme: p, severity: warning}
            exp_annotations: {summary: "The completeness date is over three years back.", runbook: "docs/runbook.md#sojournregistrylagging"}
      - eval_time: 8h
        alertname: SojournIngestBehind
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Ingest is not keeping up.", runbook: "docs/runbook.md#sojourningestbehind"}
      - eval_time: 8h
        alertname: SojournRowsRejected
        exp_alerts:
          - exp_labels: {programme: p, severity: warning}
            exp_annotations: {summary: "Over 5 % of recent rows were rejected.", runbook: "docs/runbook.md#sojournrowsrejected"}
      - eval_time: 8h
        alertname: SojournRecordsSetAside
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "Records on a topic could not be decoded.", runbook: "docs/runbook.md#sojournrecordssetaside"}
  - interval: 1m
    input_series:
      - {series: 'up{job="sojourn"}', values: 1x500}
      - {series: 'sojourn_fit_failing{programme="p",analysis="a"}', values: 0x500}
      - {series: 'sojourn_fit_rhat{programme="p",analysis="a"}', values: 1.001x500}
      - {series: 'sojourn_estimate_stale{programme="p",analysis="a"}', values: 1x100 0x400}
      - {series: 'sojourn_estimate_age_seconds{programme="p",analysis="a"}', values: 0+60x500}
      - {series: 'sojourn_fit_seconds_max{programme="p",analysis="a"}', values: 20x500}
      - {series: 'sojourn_fits_waiting', values: 0x500}
      - {series: 'sojourn_registry_lag_days{programme="p"}', values: 500x500}
      - {series: 'kafka_consumer_fetch_manager_records_lag', values: 10x500}
      - {series: 'sojourn_rows_total{programme="p",outcome="rejected"}', values: 0+1x500}
      - {series: 'sojourn_rows_total{programme="p",outcome="accepted"}', values: 0+100x500}
      - {series: 'sojourn_records_set_aside_total', values: 3x500}
    alert_rule_test:
      - {eval_time: 8h, alertname: SojournDown, exp_alerts: []}
      - {eval_time: 8h, alertname: SojournFitFailing, exp_alerts: []}
      - {eval_time: 8h, alertname: SojournChainsUnsound, exp_alerts: []}
      - {eval_time: 8h, alertname: SojournEstimateStale, exp_alerts: []}
      - {eval_time: 8h, alertname: SojournEstimateOld, exp_alerts: []}
      - {eval_time: 8h, alertname: SojournFitsSlow, exp_alerts: []}
      - {eval_time: 8h, alertname: SojournFitsQueued, exp_alerts: []}
      - {eval_time: 8h, alertname: SojournRegistryLagging, exp_alerts: []}
      - {eval_time: 8h, alertname: SojournIngestBehind, exp_alerts: []}
      - {eval_time: 8h, alertname: SojournRowsRejected, exp_alerts: []}
      - {eval_time: 8h, alertname: SojournRecordsSetAside, exp_alerts: []}
