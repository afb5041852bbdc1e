package org.sojourn.engine.markov;

import java.util.Arrays;
import java.util.List;
import org.sojourn.engine.history.History;
import org.sojourn.engine.history.Screen;
import org.sojourn.engine.model.Entry;
import org.sojourn.engine.model.TraitReader;

/** Follows a person or group forwards in age, and gives the {@link Path} so far with any next observation. */
final class Walk {
    private final Terms terms;
    private final TraitReader reader;
    private final Profile profile;
    private final String who;
    private final boolean wholeDays;
    private int[] path = new int[16];
    private int length = 1;
    private int pendingGap;
    private int round = 1;
    private double now;
    private double day;

    Walk(Terms terms, TraitReader reader, Profile profile, String who, double entryAge, boolean wholeDays) {
        this.terms = terms;
        this.reader = reader;
        this.profile = profile;
        this.who = who;
        this.wholeDays = wholeDays;
        path[0] = profile.start(entryAge);
        day = terms.model().entry() instanceof Entry.HealthyAt healthy
                ? healthy.age() * History.DAYS_PER_YEAR
                : day(entryAge);
        advance(entryAge);
    }

    /** The present age, clear of the rounding that could put a whole age into the band below. */
    double age() {
        return Math.rint(now / History.DAYS_PER_YEAR * 1e9) / 1e9;
    }

    /** Whole and quarter days stay as they are: band edges and follow-up limits fall on them. */
    private double day(double age) {
        double days = age * History.DAYS_PER_YEAR;
        double quarters = Math.rint(4 * days) / 4;
        if (Math.abs(days - quarters) < 1e-7) {
            return quarters;
        }
        return wholeDays ? Math.rint(days) : days;
    }

    /** Lets time pass. Before the model's {@code healthy-at-age}, nothing happens. */
    void advance(double age) {
        advanceToDay(day(age));
    }

    /** Lets exactly so much time pass, as a model's follow-up limit needs. */
    void advanceBy(double years) {
        advanceToDay(now + years * History.DAYS_PER_YEAR);
    }

    private void advanceToDay(double target) {
        now = target;
        List<Double> cuts = reader.ageCuts();
        for (int band = 0; day < target; band++) {
            double end = band < cuts.size() ? Math.min(target, cuts.get(band) * History.DAYS_PER_YEAR) : target;
            if (end > day) {
                if (pendingGap != 0) {
                    append(terms.everyone());
                }
                pendingGap = terms.gap(profile.regime(band), end - day);
                day = end;
            }
        }
    }

    /** Lets the time pass from a history's last screen, or its entry, to its end. */
    void advanceToEnd(History history) {
        double limit = terms.model().followUp().maxGapYears();
        if (history.ending().age() == history.lastSeen() + limit) {
            advanceBy(limit);
        } else {
            advance(history.ending().age());
        }
    }

    /** Takes in a screen at the present age. */
    void observe(Screen screen) {
        append(profile.screen(who, screen, round++));
    }

    /** The path of reaching the present age with no symptoms. */
    Path unsurfaced() {
        return pendingGap == 0 && length > 1 ? new Path(Arrays.copyOf(path, length)) : then(terms.unsurfaced());
    }

    /** The path of a next screen's finding. */
    Path finding(Screen screen) {
        return then(profile.screen(who, screen, round));
    }

    /** The path whose sum is the density of surfacing with a finding at this very age. */
    Path surfacing(double age, String finding) {
        boolean stillHealthy = terms.model().entry() instanceof Entry.HealthyAt healthy && age < healthy.age();
        return then(stillHealthy ? terms.indicator(state -> false) : profile.surfacing(age, finding));
    }

    /** The path of having surfaced with a finding since the last screen or {@link #dropSurfaced}. */
    Path surfaced(String finding) {
        return then(terms.indicator(
                state -> finding.equals(terms.model().states().clinical().get(state))));
    }

    /** Goes on with only those who have not surfaced. */
    void dropSurfaced() {
        append(terms.unsurfaced());
    }

    private Path then(int vector) {
        int[] longer = Arrays.copyOf(path, length + 2);
        longer[length] = pendingGap;
        longer[length + 1] = vector;
        return new Path(longer);
    }

    private void append(int vector) {
        if (length + 2 > path.length) {
            path = Arrays.copyOf(path, 2 * path.length);
        }
        path[length++] = pendingGap;
        path[length++] = vector;
        pendingGap = 0;
    }
}
