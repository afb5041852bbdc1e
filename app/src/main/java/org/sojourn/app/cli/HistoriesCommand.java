package org.sojourn.app.cli;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.concurrent.Callable;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.history.Ending;
import org.sojourn.engine.history.History;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Place;
import org.sojourn.feeds.link.Cut;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Shows what the linking rules make of a feed. */
@Command(name = "histories", description = "Print the linked histories as CSV.")
final class HistoriesCommand implements Callable<Integer> {
    @Mixin
    private final FeedOptions feed = new FeedOptions();

    @Mixin
    private final LinkOptions link = new LinkOptions();

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException {
        var outcomes = new LinkedHashMap<String, Cut.Outcome>();
        Dataset data = LocalFeed.read(feed, link, terminal).dataset(outcomes::put);
        if (!data.counts().isEmpty()) {
            throw new InputException(
                    Place.of(data.counts().get(0).rows().get(0).place().source()),
                    "a count table has no histories; give events");
        }
        CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(terminal.out());
        csv.writeRecord("person_id", "age", "observation", "finding");
        outcomes.forEach((person, outcome) -> {
            if (outcome instanceof Cut.Included included) {
                write(csv, included.history());
            } else if (outcome instanceof Cut.Excluded excluded) {
                csv.writeRecord(person, "", "excluded", excluded.reason().word());
            }
        });
        csv.flush();
        data.warnings().forEach(terminal::warn);
        return 0;
    }

    private static void write(CsvWriter csv, History history) {
        String person = history.person();
        if (history.screens().isEmpty() || history.screens().get(0).age() > history.entryAge()) {
            csv.writeRecord(person, age(history.entryAge()), "entry", "");
        }
        history.screens().forEach(screen -> csv.writeRecord(person, age(screen.age()), "screen", screen.finding()));
        if (history.ending() instanceof Ending.Clinical clinical) {
            csv.writeRecord(person, age(clinical.age()), "clinical", clinical.finding());
        } else if (history.ending() instanceof Ending.Censored censored) {
            csv.writeRecord(person, age(censored.age()), "censored", "");
        }
    }

    private static String age(double years) {
        return BigDecimal.valueOf(Math.round(years * 10_000), 4).toPlainString();
    }
}
