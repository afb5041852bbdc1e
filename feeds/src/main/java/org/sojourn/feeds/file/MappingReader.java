package org.sojourn.feeds.file;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Text;
import org.sojourn.engine.input.Yaml;

/** Reads a mapping. */
final class MappingReader {
    private static final List<String> BUNDLED = List.of("nordcan");
    private static final List<String> NODES = List.of("positive", "negative", "unknown");

    private MappingReader() {}

    static Mapping bundled(String name) {
        try (InputStream in = requireNonNull(Mapping.class.getResourceAsStream(name + ".yaml"))) {
            return read(name, Text.document(name, in));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Mapping read(String source, String text) {
        // JSON may be indented with tabs, which YAML forbids.
        Yaml root = Yaml.parse(source, text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text);
        if (!root.isMapping()) {
            return bundled(BUNDLED.get(root.oneOf("mapping", BUNDLED)));
        }
        root.allowOnly(
                "include",
                "date-order",
                "decimal",
                "encoding",
                "missing",
                "columns",
                "codes",
                "tables",
                "findings",
                "fhir",
                "naaccr");
        var layouts = new ArrayList<>(
                each(root, "tables").stream().map(MappingReader::layout).toList());
        each(root, "include")
                .forEach(name -> layouts.addAll(
                        bundled(BUNDLED.get(name.oneOf("mapping", BUNDLED))).layouts()));
        root.find("naaccr").ifPresent(naaccr -> naaccr.allowOnly("person_id"));
        return new Mapping(
                root.find("date-order").map(order -> dayFirst(order.text(), order::error)),
                root.find("decimal").map(mark -> decimal(mark.text(), mark::error)),
                root.find("encoding").map(name -> encoding(name.text(), name::error)),
                Set.copyOf(texts(root, "missing")),
                entries(root, "columns").stream()
                        .collect(Collectors.toMap(
                                entry -> Columns.name(entry.name()),
                                entry -> Columns.name(entry.value().textOrEmpty()),
                                (one, other) -> other)),
                entries(root, "codes").stream()
                        .collect(Collectors.toMap(
                                entry -> Columns.name(entry.name()),
                                entry -> codes(entry.value()),
                                (one, other) -> other)),
                layouts,
                each(root, "findings").stream().map(MappingReader::findingRule).toList(),
                root.find("fhir").map(FhirCodes::read).orElse(FhirCodes.DEFAULT),
                root.find("naaccr").map(naaccr -> naaccrId(naaccr.get("person_id"))));
    }

    private static String naaccrId(Yaml pattern) {
        if (!pattern.text().matches("[^{}]*(\\{\\w+}[^{}]*)+")) {
            throw pattern.error("write the id with NAACCR items in braces, such as \"{patientIdNumber}\"");
        }
        return pattern.text();
    }

    static boolean dayFirst(String order, Function<String, InputException> error) {
        if (!order.matches("(?i)dmy|mdy")) {
            throw error.apply("the date order is `dmy` or `mdy`");
        }
        return order.equalsIgnoreCase("dmy");
    }

    static char decimal(String mark, Function<String, InputException> error) {
        if (!List.of(".", ",", "point", "comma").contains(mark)) {
            throw error.apply("the decimal mark is `point` or `comma`");
        }
        return mark.equals(".") || mark.equals("point") ? '.' : ',';
    }

    static Charset encoding(String name, Function<String, InputException> error) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw error.apply("unknown encoding; write it like `windows-1250` or `utf-8`");
        }
    }

    /** A list, or a single item. */
    static List<Yaml> each(Yaml parent, String key) {
        return parent.find(key)
                .map(value -> value.isList() ? value.items() : List.of(value))
                .orElse(List.of());
    }

    static List<String> texts(Yaml parent, String key) {
        return each(parent, key).stream().map(Yaml::text).toList();
    }

    private static List<Yaml.Entry> entries(Yaml parent, String key) {
        return parent.find(key).map(Yaml::entries).orElse(List.of());
    }

    static Map<String, String> codes(Yaml codes) {
        return codes.entries().stream()
                .collect(Collectors.toMap(
                        entry -> entry.name().toLowerCase(Locale.ROOT),
                        entry -> entry.value().textOrEmpty(),
                        (one, other) -> other));
    }

    private static Mapping.FindingRule findingRule(Yaml rule) {
        rule.allowOnly("behaviour", "nodes", "finding");
        return new Mapping.FindingRule(
                texts(rule, "behaviour"),
                each(rule, "nodes").stream()
                        .map(status -> NODES.get(status.oneOf("node status", NODES)))
                        .toList(),
                rule.get("finding").textOrEmpty().toLowerCase(Locale.ROOT));
    }

    private static Layout layout(Yaml table) {
        table.allowOnly("person", "events");
        table.get("person").get("person_id");
        var events = new ArrayList<Map<String, Layout.Field>>();
        for (Yaml event : each(table, "events")) {
            event.get("event");
            List<String> rounds = texts(event, "for");
            (rounds.isEmpty() ? List.of("") : rounds).forEach(round -> events.add(fields(event, round)));
        }
        return new Layout(fields(table.get("person"), ""), events);
    }

    private static Map<String, Layout.Field> fields(Yaml form, String round) {
        var fields = new LinkedHashMap<String, Layout.Field>();
        for (Yaml.Entry entry : form.entries()) {
            String name = Columns.name(entry.name());
            EventRows.slip(name).ifPresent(reason -> {
                throw entry.key().error(reason);
            });
            if (!name.equals("for")) {
                fields.put(name, field(name, entry.value(), round));
            }
        }
        return fields;
    }

    /** Plain text names a column, except that for `event` it is the kind itself. */
    private static Layout.Field field(String name, Yaml form, String round) {
        UnaryOperator<String> inRound = text -> text.replace("{n}", round);
        if (!form.isMapping()) {
            return name.equals("event")
                    ? new Layout.Field("", EventRows.KINDS.get(form.oneOf("event", EventRows.KINDS)), Map.of(), 0)
                    : new Layout.Field(Columns.name(inRound.apply(form.text())), "", Map.of(), 0);
        }
        form.allowOnly("column", "value", "codes", "digits");
        if (form.find("column").isPresent() == form.find("value").isPresent()) {
            throw form.error("give either a `column` or a fixed `value`");
        }
        return new Layout.Field(
                form.find("column")
                        .map(column -> Columns.name(inRound.apply(column.text())))
                        .orElse(""),
                form.find("value").map(value -> inRound.apply(value.text())).orElse(""),
                form.find("codes").map(MappingReader::codes).orElse(Map.of()),
                form.find("digits")
                        .map(digits -> (int) Math.min(40, digits.number()))
                        .orElse(0));
    }
}
