package org.sojourn.feeds.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sojourn.engine.history.LifeTable;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Place;

/** Reads yearly death probabilities: a table of {@code age,male,female}, or a life table of the Human Mortality Database. */
public final class LifeTableReader {
    private static final List<String> SEXES = List.of("male", "female");
    private static final List<String> ANYONE = List.of("qx", "total", "both");

    private final Map<String, List<Double>> hazards = new TreeMap<>();
    private String year = "";
    private int firstAge;
    private int rows;

    private LifeTableReader() {}

    /** Of several calendar years, the last is taken. */
    public static LifeTable read(Source source) throws IOException {
        var reader = new LifeTableReader();
        Table.each(source, Mapping.NONE, LifeTableReader::isHeader, () -> {}, () -> {}, reader::read);
        if (reader.rows == 0) {
            throw new InputException(Place.of(source.name()), "the life table has no rows");
        }
        return new LifeTable(
                source.name() + (reader.year.isEmpty() ? "" : " (" + reader.year + ")"),
                reader.firstAge,
                reader.hazards);
    }

    /** A table that is given as text, where no file may be named. */
    public static LifeTable ofText(String text) {
        if (text.lines().count() < 2) {
            throw new InputException(
                    "`life-table` is `" + LifeTable.US_2013 + "`, `none`, or the whole text of a table");
        }
        try {
            Path file = Files.createTempFile("sojourn-life-table-", ".csv");
            try {
                return read(new Source("the given life table", Files.writeString(file, text)));
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean isHeader(List<String> columns) {
        return columns.contains("age")
                && Stream.concat(SEXES.stream(), ANYONE.stream()).anyMatch(columns::contains);
    }

    private void read(Table table) throws IOException {
        List<String> names = table.columns().names;
        String title = table.header().title().toLowerCase(Locale.ROOT);
        if (!isHeader(names)
                || (!names.contains("qx") && title.matches(".*(death rates|deaths|exposure).*\\((period|cohort).*"))) {
            throw new InputException(
                    table.header().place(),
                    "a life table needs the column `age`, and yearly death probabilities under `male`, `female` or `qx`");
        }
        var columns = new LinkedHashMap<String, String>();
        SEXES.stream().filter(names::contains).forEach(sex -> columns.put(sex, sex));
        ANYONE.stream()
                .filter(names::contains)
                .findFirst()
                .ifPresent(column -> columns.putIfAbsent(
                        column.equals("qx") && title.contains("males")
                                ? title.contains("females") ? "female" : "male"
                                : "",
                        column));
        table.allRows((row, place) -> read(row, columns));
    }

    private void read(Row row, Map<String, String> columns) throws BadRow {
        if (!row.text("year").equals(year)) {
            if (row.text("year").compareTo(year) < 0) {
                throw row.bad("year", "the years must rise, each with all its ages");
            }
            year = row.text("year");
            hazards.clear();
            rows = 0;
        }
        Matcher age = Pattern.compile("(\\d{1,3})(?:[.,]0+)?(\\+?)").matcher(row.text("age"));
        if (!age.matches() || (rows > 0 && Integer.parseInt(age.group(1)) != firstAge + rows)) {
            throw row.bad(
                    "age",
                    "expected " + (rows == 0 ? "a whole age" : "age " + (firstAge + rows))
                            + "; the table needs a row for each single year of age, in order");
        }
        firstAge = rows++ == 0 ? Integer.parseInt(age.group(1)) : firstAge;
        for (Map.Entry<String, String> column : columns.entrySet()) {
            // Everyone dies in the open last row, but not within a year; its death rate says how soon.
            double hazard = !age.group(2).isEmpty() && row.has("mx")
                    ? row.small("mx", 100, "a death rate")
                    : LifeTable.hazard(row.small(column.getValue(), 1, "a yearly death probability"));
            hazards.computeIfAbsent(column.getKey(), sex -> new ArrayList<>()).add(hazard);
        }
    }
}
