package org.sojourn.ingest;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Place;
import org.sojourn.engine.input.Spelling;
import org.sojourn.feeds.file.Dates;
import org.sojourn.feeds.file.Mapping;
import org.sojourn.feeds.link.Rules;
import org.sojourn.schemas.avro.LineRef;
import org.sojourn.schemas.avro.ProgrammeSettings;
import org.sojourn.schemas.avro.Receipt;
import org.sojourn.schemas.avro.RejectedRow;
import org.sojourn.schemas.avro.Snapshot;

/** The JSON that the ingest routes take and give. */
final class Documents {
    private static final String SITES = "sites";
    private static final String WINDOW = "episode_window_days";
    private static final String COMPLETE_TO = "complete_to";
    private static final String MAPPING = "mapping";
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private Documents() {}

    static ProgrammeSettings parseSettings(String text) {
        JsonNode root;
        try {
            root = JSON.readTree(text);
        } catch (JsonProcessingException e) {
            throw new InputException(
                    Place.of(
                            "settings",
                            e.getLocation() == null ? 0 : e.getLocation().getLineNr()),
                    "not valid JSON: " + e.getOriginalMessage());
        }
        if (!root.isObject()) {
            throw new InputException("the settings must be a JSON object, such as {\"sites\": [\"C34\"]}");
        }
        List<String> keys = List.of(SITES, WINDOW, COMPLETE_TO, MAPPING);
        root.fieldNames().forEachRemaining(key -> {
            if (!keys.contains(key)) {
                throw new InputException("unknown setting `" + key + "`; " + Spelling.hint(key, keys));
            }
        });
        if (root.hasNonNull(SITES)
                && !(root.get(SITES).isArray() && root.get(SITES).valueStream().allMatch(JsonNode::isTextual))) {
            throw new InputException("`" + SITES + "` must be a list of codes, such as [\"C18\", \"C19\"]");
        }
        if (root.hasNonNull(WINDOW) && !root.get(WINDOW).isInt()) {
            throw new InputException("`" + WINDOW + "` must be a whole number of days");
        }
        var rules = new Rules(
                root.path(SITES).valueStream().map(JsonNode::asText).toList(),
                root.path(WINDOW).asInt(Rules.DEFAULT_WINDOW_DAYS));

        return new ProgrammeSettings(
                Records.record(rules),
                root.hasNonNull(COMPLETE_TO)
                        ? Dates.completeness(COMPLETE_TO, root.get(COMPLETE_TO).asText())
                        : null,
                mapping(root.path(MAPPING)));
    }

    /** A mapping is an object, or text: a bundled one's name, or a whole mapping file. */
    private static String mapping(JsonNode given) {
        String text = given.isContainerNode() ? given.toPrettyString() : given.asText("");
        if (!text.isEmpty()) {
            Mapping.parse(MAPPING, text);
        }
        return text;
    }

    private static @Nullable Object shown(String mapping) {
        try {
            return mapping.isEmpty() ? null : JSON.readValue(mapping, Map.class);
        } catch (JsonProcessingException notAnObject) {
            return mapping;
        }
    }

    static Map<String, @Nullable Object> settings(ProgrammeSettings settings) {
        var json = new LinkedHashMap<String, @Nullable Object>();
        json.put(SITES, List.copyOf(settings.getRules().getSites()));
        json.put(WINDOW, settings.getRules().getWindowDays());
        json.put(COMPLETE_TO, settings.getCompleteTo());
        json.put(MAPPING, shown(settings.getMapping()));
        return json;
    }

    static Map<String, @Nullable Object> programme(Snapshot snapshot) {
        var newest = new LinkedHashMap<String, @Nullable Object>();
        newest.put("number", snapshot.getNumber());
        newest.put("digest", snapshot.getDigest());
        newest.put("people", snapshot.getPeople());
        newest.put("settings_version", snapshot.getState().getSettingsVersion());
        newest.put(COMPLETE_TO, snapshot.getCompleteTo());
        newest.put("count_groups", snapshot.getState().getCounts().size());
        newest.put("created_at", snapshot.getCreatedAt());
        var json = new LinkedHashMap<String, @Nullable Object>();
        json.put("programme", snapshot.getProgramme());
        json.put("settings", settings(snapshot.getState().getSettings()));
        json.put("snapshot", newest);
        return json;
    }

    static Map<String, @Nullable Object> receipt(Receipt receipt) {
        var json = new LinkedHashMap<String, @Nullable Object>();
        json.put("delivery", receipt.getDelivery());
        json.put("state", receipt.getState().name().toLowerCase(Locale.ROOT));
        json.put("reason", receipt.getReason().isEmpty() ? null : receipt.getReason());
        json.put("files", List.copyOf(receipt.getFiles()));
        json.put("received_at", receipt.getReceivedAt());
        json.put("rows", receipt.getAccepted() + receipt.getRejected());
        json.put("accepted", receipt.getAccepted());
        json.put("rejected", receipt.getRejected());
        json.put("label", receipt.getLabel().isEmpty() ? null : receipt.getLabel());
        json.put("rejected_by_reason", new TreeMap<>(receipt.getReasons()));
        json.put("notes", new TreeMap<>(receipt.getNotes()));
        json.put("people", new TreeMap<>(receipt.getPeople()));
        json.put("conflicts", receipt.getConflicts());
        json.put(
                "first_conflicts",
                receipt.getFirstConflicts().stream()
                        .map(line -> line(receipt, line))
                        .toList());
        json.put("snapshot", receipt.getSnapshot() == 0 ? null : receipt.getSnapshot());
        return json;
    }

    static Map<String, Object> rejection(Receipt receipt, RejectedRow row) {
        Map<String, Object> json = line(receipt, row.getOrigin());
        json.put("column", row.getColumn());
        json.put("reason", row.getReason());
        return json;
    }

    private static Map<String, Object> line(Receipt receipt, LineRef line) {
        var json = new LinkedHashMap<String, Object>();
        json.put("file", receipt.getFiles().get(line.getFile()));
        json.put("line", line.getLine());
        return json;
    }
}
