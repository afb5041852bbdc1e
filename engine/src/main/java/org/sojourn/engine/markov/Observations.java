package org.sojourn.engine.markov;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.sojourn.engine.history.CountGroup;
import org.sojourn.engine.history.CountRow;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.history.Ending;
import org.sojourn.engine.history.History;
import org.sojourn.engine.history.Screen;
import org.sojourn.engine.model.Entry;
import org.sojourn.engine.model.Model;

/**
 * A data set as ratios of {@link Path} probabilities, with equal paths merged. A person is their whole history over
 * the chance of entering without symptoms. A cell of a count table is its outcome over reaching its stage, once for
 * each person in it.
 */
final class Observations {
    /** The denominator of a ratio that has none. */
    static final int CERTAIN = -1;

    /** @param why says who it is about and why the model cannot produce it, if it turns out to be impossible */
    record Ratio(int path, int given, long times, Supplier<String> why) {}

    private final Model model;
    private final Profiles profiles;
    private final Numbering<Path> paths = new Numbering<>();
    private final List<Ratio> ratios = new ArrayList<>();

    Observations(Terms terms, Dataset data) {
        model = terms.model();
        profiles = new Profiles(terms);
        data.histories().forEach(history -> add(model.followUp().limit(history)));
        data.counts().forEach(this::add);
    }

    List<Path> paths() {
        return paths.things();
    }

    List<Ratio> ratios() {
        return ratios;
    }

    private void add(History history) {
        Walk walk = profiles.enter(history);
        int entered = model.entry() instanceof Entry.HealthyAt ? paths.of(walk.unsurfaced()) : CERTAIN;
        for (Screen screen : history.screens()) {
            walk.advance(screen.age());
            walk.observe(screen);
        }
        walk.advanceToEnd(history);
        Path whole = history.ending() instanceof Ending.Clinical clinical
                ? walk.surfacing(clinical.age(), clinical.finding())
                : walk.unsurfaced();
        Model explained = model;
        ratios.add(new Ratio(paths.of(whole), entered, 1, () -> Impossibility.of(explained, history)));
    }

    private void add(CountGroup group) {
        Walk walk = profiles.enter(group);
        for (CountRow row : group.rows()) {
            if (row.screened()) {
                int reached = paths.of(walk.unsurfaced());
                row.detected()
                        .forEach((finding, count) -> addCell(
                                walk.finding(new Screen(walk.age(), "", finding)), reached, count, row, true, finding));
                var negative = new Screen(walk.age(), "", Screen.NONE);
                addCell(walk.finding(negative), reached, row.leftAfterScreen(), row, true, Screen.NONE);
                walk.observe(negative);
            }
            int started = paths.of(walk.unsurfaced());
            walk.advanceBy(row.years());
            row.interval()
                    .forEach((finding, count) -> addCell(walk.surfaced(finding), started, count, row, false, finding));
            addCell(walk.unsurfaced(), started, row.leftAfterInterval(), row, false, Screen.NONE);
            walk.dropSurfaced();
        }
    }

    private void addCell(Path outcome, int given, long count, CountRow row, boolean atScreen, String finding) {
        if (count > 0) {
            Model explained = model;
            ratios.add(new Ratio(
                    paths.of(outcome), given, count, () -> Impossibility.of(explained, row, atScreen, finding)));
        }
    }
}
