package org.sojourn.feeds.file;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Place;
import org.sojourn.engine.input.Text;

/** Reads a file of events (CSV or JSON Lines) or a count table, gzipped or not, telling which from its content. */
public final class FeedReader {
    private interface Splitter {
        Row row(Lines.Line line) throws IOException, BadRow;
    }

    private interface Taker {
        void take(Row row, Place place) throws BadRow;
    }

    private FeedReader() {}

    /** A bad row goes to the sink; an {@link InputException} means that the file as a whole cannot be used. */
    public static void read(String source, InputStream bytes, FeedSink sink) throws IOException {
        try {
            read(source, new Lines(source, Text.reader(source, bytes)), sink);
        } catch (ZipException | EOFException e) {
            throw new InputException(
                    Place.of(source), "the gzip data is damaged or cut short; pack or copy the file again");
        }
    }

    private static void read(String source, Lines lines, FeedSink sink) throws IOException {
        Lines.Line first = lines.next();
        if (first == null) {
            throw new InputException(Place.of(source), "the file is empty");
        }
        if (startsWith(first, "[")) {
            throw new InputException(
                    first.place(),
                    "this is a JSON list; write one object a line (JSON Lines), with no brackets or commas between them");
        }
        Taker events = (row, place) -> EventRows.read(row, place, sink);
        if (startsWith(first, "{") || startsWith(lines.peek(0), "{")) {
            each(first, lines, new JsonRows()::row, events, sink::reject);
            return;
        }
        var csv = new CsvRows(lines, first);
        if (CountRows.isTable(csv.columns())) {
            var table = new CountRows(csv.columns(), csv.headerPlace());
            each(lines.next(), lines, csv::row, table::read, rejection -> {
                table.rejected(rejection.place());
                sink.reject(rejection);
            });
            table.groups().forEach(sink::counts);
        } else {
            EventRows.checkHeader(csv.columns(), csv.headerPlace());
            each(lines.next(), lines, csv::row, events, sink::reject);
        }
    }

    private static boolean startsWith(Lines.@Nullable Line line, String symbol) {
        return line != null && line.text().stripLeading().startsWith(symbol);
    }

    private static void each(
            Lines.@Nullable Line first, Lines lines, Splitter splitter, Taker taker, Consumer<Rejection> reject)
            throws IOException {
        for (Lines.Line line = first; line != null; line = lines.next()) {
            try {
                Row row = splitter.row(line);
                if (!row.isEmpty()) {
                    taker.take(row, line.place());
                }
            } catch (BadRow bad) {
                reject.accept(bad.at(line.place()));
            }
        }
    }
}
