package org.sojourn.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.sojourn.engine.history.History;
import org.sojourn.engine.input.Decimals;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.simulation.Design;
import org.sojourn.engine.simulation.Simulator;
import org.sojourn.feeds.link.Rules;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a simulated programme's feed. */
@Command(
        name = "simulate",
        description = "Print a realistic event feed whose truth is known.",
        showDefaultValues = true)
final class SimulateCommand implements Callable<Integer> {
    @Mixin
    private final ModelOption model = new ModelOption();

    @Option(
            names = "--at",
            required = true,
            paramLabel = "VALUES.json",
            description = "The true values by output name.",
            showDefaultValue = CommandLine.Help.Visibility.NEVER)
    private Path at = Path.of("");

    @Option(
            names = "--people",
            required = true,
            paramLabel = "N",
            description = "How many people enter.",
            showDefaultValue = CommandLine.Help.Visibility.NEVER)
    private int people;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same feed.")
    private long seed = 1;

    @Option(names = "--entry-ages", paramLabel = "LOW..HIGH", description = "Ages at entry.")
    private String entryAges = "50..68";

    @Option(names = "--every", paramLabel = "YEARS", description = "The time between invitations.")
    private double every = 2;

    @Option(names = "--rounds", paramLabel = "N", description = "Invitations for each person.")
    private int rounds = 5;

    @Option(names = "--attendance", paramLabel = "SHARE", description = "The chance of coming to each later round.")
    private double attendance = 0.85;

    @Option(
            names = "--years",
            paramLabel = "YEARS",
            description = "The programme's length; it ends in 2020, and people enter during its first sixth.")
    private double years = 12;

    @Option(names = "--control-share", paramLabel = "SHARE", description = "The share in a control arm.")
    private double controlShare;

    @Option(
            names = "--covariate",
            paramLabel = "NAME=LOW..HIGH",
            description = "The range of a numeric covariate.",
            showDefaultValue = CommandLine.Help.Visibility.NEVER)
    private Map<String, String> covariates = Map.of();

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException {
        if (people < 1) {
            throw new InputException("--people must be at least 1");
        }
        Model loaded = model.load();
        Design design = design();
        var simulator = new Simulator(loaded, UserFiles.values(loaded, at), design, seed);
        simulator.ranges().forEach((name, range) -> {
            if (!design.ranges().containsKey(name)) {
                terminal.note("`" + name + "` runs from " + Decimals.plain(range.low()) + " to "
                        + Decimals.plain(range.high()) + "; --covariate " + name + "=LOW..HIGH sets that");
            }
        });
        var feed = new SimulatedFeed(loaded, simulator, seed);
        List<SimulatedFeed.Row> first = feed.nextPerson();
        feed.writeHeader(terminal.out());
        feed.write(first, terminal.out());
        for (int person = 1; person < people; person++) {
            feed.write(feed.nextPerson(), terminal.out());
            if (person % 1000 == 0 && terminal.out().checkError()) {
                return 0;
            }
            terminal.progress("simulating, " + 100L * person / people + " %");
        }
        feed.write(List.of(feed.complete(design.end().plusDays(Rules.DEFAULT_WINDOW_DAYS))), terminal.out());
        return 0;
    }

    private Design design() {
        Design.Range ages = range("--entry-ages", entryAges);
        var ranges = new HashMap<String, Design.Range>();
        covariates.forEach(
                (name, text) -> ranges.put(name.toLowerCase(Locale.ROOT), range("--covariate " + name, text)));
        LocalDate start = LocalDate.of(2020, 1, 1)
                .minusDays(Math.round(Math.max(0, Math.min(years, 1000)) * History.DAYS_PER_YEAR));
        return new Design(
                start, years, years / 6, ages.low(), ages.high(), every, rounds, attendance, controlShare, ranges);
    }

    private static Design.Range range(String option, String text) {
        double[] ends = Stream.of(text.split("\\.\\.", -1))
                .mapToDouble(end -> Decimals.parse(end).orElse(Double.NaN))
                .toArray();
        if (ends.length != 2 || !(ends[0] <= ends[1])) {
            throw new InputException(option + ": write the range as LOW..HIGH, such as 50..68");
        }
        return new Design.Range(ends[0], ends[1]);
    }
}
