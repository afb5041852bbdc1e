package org.sojourn.feeds.file;

import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Place;

/** The lines of a file with their numbers, with a way to look ahead. */
final class Lines implements Closeable {
    record Line(Place place, String text) {}

    private static final int LONGEST = 4_000_000;

    private final String source;
    private final Reader reader;
    private final List<Line> ahead = new ArrayList<>();
    private char[] buffer = new char[1 << 16];
    private int start;
    private int end;
    private boolean afterReturn;
    private long number;

    Lines(String source, Reader reader) {
        this.source = source;
        this.reader = reader;
    }

    /** The line so many past the next one, without taking it; null past the end. */
    @Nullable
    Line peek(int past) throws IOException {
        while (ahead.size() <= past) {
            String text = read();
            if (text == null) {
                return null;
            }
            ahead.add(new Line(Place.of(source, ++number), text));
        }
        return ahead.get(past);
    }

    private @Nullable String read() throws IOException {
        if (afterReturn && (start < end || refill()) && buffer[start] == '\n') {
            start++;
        }
        int length = 0;
        do {
            for (int at = start + length; at < end; at++) {
                if (buffer[at] == '\n' || buffer[at] == '\r') {
                    String text = new String(buffer, start, at - start);
                    afterReturn = buffer[at] == '\r';
                    start = at + 1;
                    return text;
                }
            }
            length = end - start;
            if (length > LONGEST) {
                throw new InputException(
                        Place.of(source, number + 1),
                        "a line may have at most " + LONGEST + " characters; is this the right file?");
            }
        } while (refill());
        start = end;
        return length == 0 ? null : new String(buffer, end - length, length).replace("\u001a", "");
    }

    private boolean refill() throws IOException {
        char[] into = end - start > buffer.length / 2 ? new char[2 * buffer.length] : buffer;
        System.arraycopy(buffer, start, into, 0, end - start);
        buffer = into;
        end -= start;
        start = 0;
        int read = reader.read(buffer, end, buffer.length - end);
        end += Math.max(0, read);
        return read > 0;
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

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
