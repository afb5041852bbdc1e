package org.sojourn.app.cli;

import java.util.List;
import java.util.function.Predicate;
import org.sojourn.engine.model.BundledModels;

/** A simulated feed for the integration tests. */
final class Feeds {
    static final String EVENTS = Outcome.of(
                    "simulate",
                    "--model",
                    "nlst-xray",
                    "--at",
                    Outcome.REFERENCE.resolve("three-state.json"),
                    "--people",
                    4000)
            .text();
    static final String HEADER = EVENTS.substring(0, EVENTS.indexOf('\n') + 1);
    static final List<String> ROWS = EVENTS.lines().skip(1).toList();
    static final String COUNTS = BundledModels.counts("nlst-xray").orElseThrow();

    private Feeds() {}

    static String of(List<String> rows) {
        return HEADER + String.join("\n", rows);
    }

    static String where(Predicate<String> keep) {
        return of(ROWS.stream().filter(keep).toList());
    }
}
