package org.sojourn.engine.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/** Reads UTF-8, and takes each byte that is not part of it as Windows-1252, which is how Western Windows saves text. */
final class LenientReader extends Reader {
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    private final InputStream in;
    private final Runnable onGuess;
    private final CharsetDecoder decoder = UTF_8.newDecoder();
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
    private final CharBuffer chars = CharBuffer.allocate(1 << 16).flip();

    LenientReader(InputStream in, Runnable onGuess) {
        this.in = in;
        this.onGuess = onGuess;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        while (!chars.hasRemaining()) {
            bytes.compact();
            int read = in.read(bytes.array(), bytes.position(), bytes.remaining());
            bytes.position(bytes.position() + Math.max(0, read)).flip();
            if (!bytes.hasRemaining()) {
                return -1;
            }
            chars.clear();
            decoder.reset();
            while (decoder.decode(bytes, chars, read < 0).isError()) {
                chars.put(new String(new byte[] {bytes.get()}, WINDOWS));
                onGuess.run();
            }
            chars.flip();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(into, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
