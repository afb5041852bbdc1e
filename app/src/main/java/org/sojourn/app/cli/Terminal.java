package org.sojourn.app.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.PrintWriter;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Results go to standard output; progress and warnings to standard error. */
@Command
final class Terminal {
    private static final Duration QUIET = Duration.ofSeconds(2);

    @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
    private CommandLine.Model.@Nullable CommandSpec command;

    private long lastProgress = System.nanoTime();

    static String json(Object value) throws JsonProcessingException {
        return new ObjectMapper().enable(SerializationFeature.INDENT_OUTPUT).writeValueAsString(value) + "\n";
    }

    PrintWriter out() {
        return requireNonNull(command).commandLine().getOut();
    }

    void note(String line) {
        out().flush();
        requireNonNull(command).commandLine().getErr().println(line);
    }

    void warn(String warning) {
        note("warning: " + warning);
    }

    /** Shows the line unless one was shown just now, so that short work stays silent. */
    void progress(String line) {
        if (System.nanoTime() - lastProgress > QUIET.toNanos()) {
            lastProgress = System.nanoTime();
            note(line);
        }
    }
}
