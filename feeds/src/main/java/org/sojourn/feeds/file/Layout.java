package org.sojourn.feeds.file;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.sojourn.engine.input.InputException;

/**
 * A table of the sender's own shape. Columns that it does not name are never read.
 *
 * @param person the fields that all of a row's events share
 */
public record Layout(Map<String, Field> person, List<Map<String, Field>> events) {
    /**
     * @param column empty for a fixed value
     * @param codes if there are any, the only values allowed
     * @param digits the length up to which lost zeros are put back in front
     */
    public record Field(String column, String value, Map<String, String> codes, int digits) {
        String of(Row row) throws BadRow {
            String text = column.isEmpty() ? value : row.text(column);
            if (text.isEmpty() || codes.isEmpty()) {
                return text.isEmpty() ? text : "0".repeat(Math.max(0, digits - text.length())) + text;
            }
            return Mapping.lookUp(codes, text)
                    .orElseThrow(() -> row.bad(column, "the mapping does not say what this code means"));
        }
    }

    /** Turns a row into rows of events. */
    interface Splitter {
        List<Row> split(Row row) throws BadRow;
    }

    private record Part(Columns columns, List<Field> fields, int shared) {}

    List<String> missingFrom(List<String> columns) {
        return Stream.concat(Stream.of(person), events.stream())
                .flatMap(fields -> fields.values().stream())
                .map(Field::column)
                .filter(column -> !column.isEmpty() && !columns.contains(column))
                .distinct()
                .toList();
    }

    Splitter splitter() {
        Part alone = part(Map.of("event", new Field("", "person", Map.of(), 0)));
        List<Part> parts = events.stream().map(this::part).toList();
        return row -> {
            var rows = new ArrayList<Row>();
            for (Part part : parts) {
                apply(part, row).ifPresent(rows::add);
            }
            return rows.isEmpty() ? apply(alone, row).stream().toList() : rows;
        };
    }

    private Part part(Map<String, Field> own) {
        var all = new LinkedHashMap<>(person);
        all.keySet().removeAll(own.keySet());
        int shared = all.size();
        all.putAll(own);
        try {
            return new Part(
                    new Columns(
                            List.copyOf(all.keySet()),
                            all.values().stream().map(Field::column).toList()),
                    List.copyOf(all.values()),
                    shared);
        } catch (BadRow e) {
            throw new InputException("a table of the mapping has too many fields");
        }
    }

    /** Empty for an event that did not happen: its code means nothing, or all of its own columns are blank. */
    private static Optional<Row> apply(Part part, Row row) throws BadRow {
        String[] values = new String[part.fields().size()];
        boolean hasColumns = false;
        boolean filled = false;
        for (int i = 0; i < values.length; i++) {
            Field field = part.fields().get(i);
            values[i] = field.of(row);
            boolean own = i >= part.shared() && !field.column().isEmpty();
            hasColumns |= own;
            filled |= own && !values[i].isEmpty();
        }
        return values[part.columns().position("event")].isEmpty() || (hasColumns && !filled)
                ? Optional.empty()
                : Optional.of(row.derive(part.columns(), values));
    }
}
