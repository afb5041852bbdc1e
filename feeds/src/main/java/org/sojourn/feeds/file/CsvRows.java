package org.sojourn.feeds.file;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Place;
import org.sojourn.engine.input.Text;

/**
 * Splits delimited text into rows under its header. Records are cut out here, before the CSV library sees them,
 * because to a CSV parser one stray quote makes the rest of the file a single field.
 */
final class CsvRows {
    private static final String SEPARATORS = ",;\t|";
    private static final int MOST_LINES_IN_A_ROW = 50;
    private static final int MOST_TITLE_LINES = 10;

    private final Lines lines;
    private final Place headerPlace;
    private final char separator;
    private final List<String> columns;

    CsvRows(Lines lines, Lines.Line first) throws IOException {
        this.lines = lines;
        Lines.Line header = first;
        for (int titles = 0; titles < MOST_TITLE_LINES && isTitle(header.text()); titles++) {
            header = Objects.requireNonNullElse(lines.next(), first);
        }
        String text = header.text();
        headerPlace = header.place();
        separator = (char) SEPARATORS
                .chars()
                .boxed()
                .max(Comparator.comparingLong(c -> count(text, c)))
                .orElseThrow()
                .intValue();
        try {
            columns = split(text).stream().map(Row::name).toList();
        } catch (BadRow e) {
            throw new InputException(headerPlace, e.at(headerPlace).reason());
        }
        if (text.indexOf(Text.UNREADABLE) >= 0) {
            throw new InputException(headerPlace, "the header is not UTF-8 text; save the file as CSV in UTF-8");
        }
        for (int i = 0; i < columns.size(); i++) {
            if (!columns.get(i).isEmpty() && columns.indexOf(columns.get(i)) < i) {
                throw new InputException(
                        new Place(headerPlace.source(), headerPlace.line(), String.valueOf(i + 1)),
                        "the header has this column twice");
            }
        }
    }

    private static boolean isTitle(String text) {
        return text.startsWith("#")
                || Pattern.compile("[" + SEPARATORS + "]")
                                .splitAsStream(text)
                                .filter(cell -> !cell.isBlank())
                                .count()
                        < 2;
    }

    List<String> columns() {
        return columns;
    }

    Place headerPlace() {
        return headerPlace;
    }

    /** The row that starts on this line. A column with no name, such as R's row numbers, is passed over. */
    Row row(Lines.Line line) throws IOException, BadRow {
        List<String> cells = split(wholeRecord(line.text()));
        var row = new Row();
        if (cells.stream().allMatch(String::isBlank)) {
            return row;
        }
        if (cells.size() < columns.size() || cells.stream().skip(columns.size()).anyMatch(cell -> !cell.isBlank())) {
            throw new BadRow(
                    "",
                    "the row has " + cells.size() + " fields and the header has " + columns.size()
                            + (cells.size() > columns.size()
                                    ? "; put quotes around a value that holds the separator"
                                    : ""));
        }
        for (int i = 0; i < columns.size(); i++) {
            if (!columns.get(i).isEmpty()) {
                row.put(columns.get(i), cells.get(i));
            }
        }
        return row;
    }

    /** A quoted value may run over several lines, unless one of those has the fields of a row of its own. */
    private String wholeRecord(String first) throws IOException, BadRow {
        if (count(first, '"') % 2 == 0) {
            return first;
        }
        var record = new StringBuilder(first);
        for (int more = 0; more < MOST_LINES_IN_A_ROW; more++) {
            Lines.Line next = lines.peek(more);
            if (next == null || count(next.text(), separator) >= columns.size() - 1) {
                break;
            }
            record.append('\n').append(next.text());
            if (count(next.text(), '"') % 2 == 1) {
                lines.skip(more + 1);
                return record.toString();
            }
        }
        throw new BadRow("", "a quote opens in this row and does not close");
    }

    private List<String> split(String record) throws IOException, BadRow {
        if (record.indexOf('"') < 0) {
            return List.of(record.split(separator == '|' ? "\\|" : String.valueOf(separator), -1));
        }
        try (var reader = CsvReader.builder()
                .fieldSeparator(separator)
                .trimWhitespacesAroundQuotes(true)
                .ofCsvRecord(record)) {
            return reader.iterator().next().getFields();
        } catch (CsvParseException e) {
            throw new BadRow("", "text follows a closing quote; write a quote inside a value as two quotes");
        }
    }

    private static long count(String text, int symbol) {
        long count = 0;
        for (int at = text.indexOf(symbol); at >= 0; at = text.indexOf(symbol, at + 1)) {
            count++;
        }
        return count;
    }
}
