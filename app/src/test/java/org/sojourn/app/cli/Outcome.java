package org.sojourn.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What a command gave, run in this JVM. */
record Outcome(int code, String out, String err) {
    static final Path REFERENCE = Path.of("src/test/resources/reference");

    static Outcome of(Object... args) {
        var out = new StringWriter();
        var err = new StringWriter();
        int code = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.of(args).map(String::valueOf).toArray(String[]::new));
        return new Outcome(code, out.toString(), err.toString());
    }

    /** The output of a command that must have succeeded. */
    String text() {
        assertThat(code).as(err).isZero();
        return out;
    }

    JsonNode json() throws IOException {
        return new ObjectMapper().readTree(text());
    }

    /** The message of a command that must have met a mistake in its input. */
    String mistake() {
        assertThat(code).as(err).isEqualTo(2);
        assertThat(err).doesNotContain("\tat ");
        return err;
    }
}
