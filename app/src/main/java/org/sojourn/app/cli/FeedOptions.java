package org.sojourn.app.cli;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Place;
import org.sojourn.feeds.file.Dates;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The files of events or counts that a command takes, and what to do about their bad rows. */
final class FeedOptions {
    static final int REJECTIONS_SHOWN = 20;

    @CommandLine.Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Events as CSV or JSON Lines, or a count table; gzipped or not.")
    List<Path> files = List.of();

    @Option(names = "--skip-bad-rows", description = "Go on without the rows that are rejected, and list them all.")
    boolean skipBadRows;

    @Option(
            names = "--complete-to",
            paramLabel = "DATE",
            description = "The registry is complete up to this date, whatever the files say.")
    private @Nullable String completeTo;

    Optional<LocalDate> completeTo() {
        return Optional.ofNullable(completeTo).map(text -> Dates.completeness("--complete-to", text));
    }

    static InputException stopped(long rejected, long rows) {
        return new InputException(rejected + " of " + rows + " rows " + (rejected == 1 ? "was" : "were") + " rejected"
                + (rejected > REJECTIONS_SHOWN ? " (the first " + REJECTIONS_SHOWN + " are shown)" : "")
                + ", so nothing was done. Mend the rows, or pass --skip-bad-rows to go on without them.");
    }

    static String conflicts(long count, Place first) {
        return "Rows that contradict another of the same version in their file: " + count + ", the first at " + first
                + ". A fixed order decided; give the right row a higher `version`.";
    }
}
