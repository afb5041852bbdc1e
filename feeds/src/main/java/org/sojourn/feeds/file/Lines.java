package org.sojourn.feeds.file;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.input.Place;

/** The lines of a file with their numbers, with a way to look ahead. */
final class Lines {
    record Line(Place place, String text) {}

    private final String source;
    private final BufferedReader reader;
    private final List<Line> ahead = new ArrayList<>();
    private long number;

    Lines(String source, BufferedReader reader) {
        this.source = source;
        this.reader = reader;
    }

    /** The line so many past the next one, without taking it; null past the end. */
    @Nullable
    Line peek(int past) throws IOException {
        while (ahead.size() <= past) {
            String text = reader.readLine();
            if (text == null) {
                return null;
            }
            ahead.add(new Line(Place.of(source, ++number), text));
        }
        return ahead.get(past);
    }

    /** Takes the next line that is not blank; null at the end. */
    @Nullable
    Line next() throws IOException {
        while (peek(0) != null) {
            Line line = ahead.remove(0);
            if (!line.text().isBlank()) {
                return line;
            }
        }
        return null;
    }

    void skip(int lines) {
        ahead.subList(0, lines).clear();
    }
}
