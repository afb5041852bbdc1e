package org.sojourn.engine.input;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** Turns a user's bytes into text: unpacks gzip, follows a byte-order mark, and otherwise takes UTF-8. */
public final class Text {
    /** What stands for bytes that are not valid in the encoding. */
    public static final char UNREADABLE = '\uFFFD';

    private static final int BUFFER = 1 << 16;
    private static final int MOST_DOCUMENT_CHARACTERS = 200_000;

    private Text() {}

    public static BufferedReader reader(String source, InputStream bytes) throws IOException {
        var in = new BufferedInputStream(bytes, BUFFER);
        if (startsWith(in, 0x1f, 0x8b)) {
            in = new BufferedInputStream(new GZIPInputStream(new NeverDrained(in), BUFFER), BUFFER);
        }
        if (startsWith(in, 'P', 'K', 3, 4) || startsWith(in, 0xd0, 0xcf, 0x11, 0xe0)) {
            throw new InputException(Place.of(source), "this is a spreadsheet or zip archive; save it as CSV");
        }
        var reader = new BufferedReader(new InputStreamReader(in, charset(in)), BUFFER);
        reader.mark(1);
        if (reader.read() != '\uFEFF') {
            reader.reset();
        }
        return reader;
    }

    /** The whole of a small document, such as a model file. */
    public static String document(String source, InputStream bytes) throws IOException {
        Reader reader = reader(source, bytes);
        var text = new StringBuilder();
        char[] chunk = new char[4096];
        for (int read = reader.read(chunk); read >= 0; read = reader.read(chunk)) {
            text.append(chunk, 0, read);
            if (text.length() > MOST_DOCUMENT_CHARACTERS) {
                throw new InputException(
                        Place.of(source),
                        "longer than " + MOST_DOCUMENT_CHARACTERS + " characters; is it the right file?");
            }
        }
        return text.toString();
    }

    private static Charset charset(BufferedInputStream in) throws IOException {
        byte[] head = peek(in, 2);
        if (startsWith(in, 0xff, 0xfe) || (head.length == 2 && head[0] != 0 && head[1] == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        if (startsWith(in, 0xfe, 0xff) || (head.length == 2 && head[0] == 0 && head[1] != 0)) {
            return StandardCharsets.UTF_16BE;
        }
        return StandardCharsets.UTF_8;
    }

    private static boolean startsWith(BufferedInputStream in, int... magic) throws IOException {
        byte[] head = peek(in, magic.length);
        return head.length == magic.length
                && IntStream.range(0, magic.length).allMatch(i -> (head[i] & 0xff) == magic[i]);
    }

    private static byte[] peek(BufferedInputStream in, int length) throws IOException {
        in.mark(length);
        byte[] head = in.readNBytes(length);
        in.reset();
        return head;
    }

    /**
     * The JDK's gzip reader looks for a further member only if bytes are available at that instant, which would
     * silently cut short concatenated files on a slow upload.
     */
    private static final class NeverDrained extends FilterInputStream {
        NeverDrained(InputStream in) {
            super(in);
        }

        @Override
        public int available() {
            return 1;
        }
    }
}
