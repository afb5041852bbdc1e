package org.sojourn.feeds.file;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sojourn.engine.input.Place;

/** Turns FHIR R4 resources into events. A resource's id is its event's, so a later version replaces or withdraws it. */
final class FhirRows {
    private static final Set<String> UNCONFIRMED =
            Set.of("unconfirmed", "provisional", "differential", "refuted", "entered-in-error");
    private static final Set<String> DONE = Set.of("completed", "final", "amended", "corrected");
    private static final Map<String, String> SHOWN =
            Map.of("person_id", "subject", "birth_date", "birthDate", "result", "outcome", "finding", "outcome");
    private static final Pattern PATIENT = Pattern.compile("(?:urn:uuid:|(?:.*/)?Patient/)([^/]+)(?:/_history/.*)?");
    private static final Pattern MALIGNANT = Pattern.compile(".*/icd-10[^|]*\\|(c\\d\\d(\\.?\\w+)?)");

    private final FhirCodes lists;
    private final EventRows events;

    FhirRows(FhirCodes lists, EventRows events) {
        this.lists = lists;
        this.events = events;
    }

    void read(JsonNode resource, Place place) throws BadRow {
        List<Map<String, String>> all = switch (resource.path("resourceType").asText()) {
            case "Patient" -> patient(resource);
            case "Condition" -> condition(resource);
            case "Procedure", "Observation" -> test(resource);
            case "Bundle" ->
                throw new BadRow("resourceType", "a Bundle is not bulk data; export one resource a line (NDJSON)");
            default -> List.of();
        };
        var rows = new ArrayList<Row>();
        for (Map<String, String> fields : all) {
            rows.add(Row.of(fields, SHOWN));
        }
        events.read(rows, place);
        if (rows.isEmpty()) {
            events.note(Intake.Note.RESOURCES_NOT_MAPPED);
        }
    }

    private List<Map<String, String>> patient(JsonNode patient) {
        String gender = patient.path("gender").asText();
        String id = patient.path("id").asText();
        Map<String, String> person = Map.of(
                "person_id",
                id,
                "event",
                "person",
                "birth_date",
                patient.path("birthDate").asText(),
                "sex",
                gender.equals("unknown") ? "" : gender);
        if (patient.path("deceasedBoolean").asBoolean()) {
            events.note(Intake.Note.DEATHS_WITHOUT_DATE);
        }
        return patient.hasNonNull("deceasedDateTime")
                ? List.of(
                        person,
                        Map.of(
                                "person_id",
                                id,
                                "event",
                                "death",
                                "event_id",
                                "Patient/death",
                                "date",
                                patient.get("deceasedDateTime").asText()))
                : List.of(person);
    }

    /** Each coding both with its system and bare. */
    private static List<String> codes(JsonNode... concepts) {
        return Stream.of(concepts)
                .flatMap(concept -> concept.isArray() ? concept.valueStream() : Stream.of(concept))
                .flatMap(concept -> concept.path("coding").valueStream())
                .flatMap(coding -> Stream.of(
                        coding.path("system").asText() + "|"
                                + coding.path("code").asText(),
                        coding.path("code").asText()))
                .map(code -> code.toLowerCase(Locale.ROOT))
                .toList();
    }

    private static Optional<Map<String, String>> match(List<FhirCodes.Rule> rules, JsonNode resource) {
        List<String> own = codes(resource.path("code"));
        return rules.stream()
                .filter(rule -> !Collections.disjoint(rule.codes(), own))
                .findFirst()
                .map(FhirCodes.Rule::fields);
    }

    /** With no list of diagnoses, the malignant neoplasms of ICD-10 are taken. */
    private List<Map<String, String>> condition(JsonNode condition) {
        Optional<Map<String, String>> rule = lists.diagnoses().isEmpty()
                ? codes(condition.path("code")).stream()
                        .map(MALIGNANT::matcher)
                        .filter(Matcher::matches)
                        .findFirst()
                        .map(code -> Map.of("site", code.group(1)))
                : match(lists.diagnoses(), condition);
        boolean confirmed = Collections.disjoint(UNCONFIRMED, codes(condition.path("verificationStatus")));
        if (rule.isPresent() && !confirmed) {
            events.note(Intake.Note.UNCONFIRMED_CONDITIONS);
        }
        return rule
                .map(fields -> event(
                        condition,
                        confirmed ? "diagnosis" : "retract",
                        fields,
                        "/onsetDateTime",
                        "/onsetPeriod/start",
                        "/recordedDate"))
                .stream()
                .toList();
    }

    private List<Map<String, String>> test(JsonNode resource) throws BadRow {
        Optional<Map<String, String>> screen = match(lists.screens(), resource);
        Optional<Map<String, String>> rule = screen.or(() -> match(lists.assessments(), resource));
        if (rule.isEmpty()) {
            return List.of();
        }
        boolean done = DONE.contains(resource.path("status").asText());
        String field = screen.isPresent() ? "result" : "finding";
        Map<String, String> meanings = screen.isPresent() ? lists.results() : lists.findings();
        var fields = new HashMap<>(rule.get());
        List<String> outcomes =
                codes(resource.path("valueCodeableConcept"), resource.path("interpretation"), resource.path("outcome"));
        outcomes.stream()
                .filter(meanings::containsKey)
                .findFirst()
                .ifPresent(code -> fields.put(field, meanings.get(code)));
        if (done
                && (!fields.containsKey(field)
                        || (!outcomes.isEmpty() && Collections.disjoint(outcomes, meanings.keySet())))) {
            throw new BadRow(
                    "outcome",
                    "it has no outcome that the mapping's `" + field + "s` lists"
                            + (outcomes.isEmpty() ? ", and its rule has no `" + field + "` to fall back on" : ""));
        }
        return List.of(event(
                resource,
                !done ? "retract" : screen.isPresent() ? "screen" : "assessment",
                fields,
                "/performedDateTime",
                "/performedPeriod/start",
                "/effectiveDateTime",
                "/effectivePeriod/start",
                "/effectiveInstant"));
    }

    private static Map<String, String> event(
            JsonNode resource, String kind, Map<String, String> fixed, String... dates) {
        var fields = new HashMap<>(fixed);
        Matcher patient = PATIENT.matcher(resource.at("/subject/reference").asText());
        fields.put("person_id", patient.matches() ? patient.group(1) : "");
        fields.put("event", kind);
        fields.put(
                "event_id",
                resource.has("id")
                        ? resource.path("resourceType").asText() + "/"
                                + resource.get("id").asText()
                        : "");
        fields.put("version", resource.at("/meta/versionId").asText().replaceAll("(?s).*\\D.*|\\d{16,}", ""));
        fields.put(
                "date",
                Stream.of(dates)
                        .map(pointer -> resource.at(pointer).asText())
                        .filter(date -> !date.isEmpty())
                        .findFirst()
                        .orElse(""));
        return fields;
    }
}
