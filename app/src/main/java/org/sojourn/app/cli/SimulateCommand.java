package org.sojourn.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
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

    @Mixin
    private final DesignOptions programme = new DesignOptions();

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException {
        if (people < 1) {
            throw new InputException("--people must be at least 1");
        }
        Model loaded = model.load();
        Design design = programme.design();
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
}
