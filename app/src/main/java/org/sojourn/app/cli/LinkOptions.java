package org.sojourn.app.cli;

import java.util.List;
import org.sojourn.feeds.link.Rules;
import picocli.CommandLine.Option;

/** The programme's settings, for commands that link events themselves. */
final class LinkOptions {
    @Option(
            names = "--sites",
            split = ",",
            paramLabel = "SITE",
            description = "Count only diagnoses of these sites, such as C18,C19,C20.")
    private List<String> sites = List.of();

    @Option(
            names = "--episode-window",
            paramLabel = "DAYS",
            description = "How long a screening episode stays open (default: ${DEFAULT-VALUE}).")
    private int windowDays = Rules.DEFAULT_WINDOW_DAYS;

    Rules rules() {
        return new Rules(sites, windowDays);
    }
}
