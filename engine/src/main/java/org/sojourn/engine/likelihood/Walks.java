package org.sojourn.engine.likelihood;

import org.sojourn.engine.history.CountGroup;
import org.sojourn.engine.history.History;
import org.sojourn.engine.markov.MarkovPaths;
import org.sojourn.engine.model.Markov;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.path.Chances;
import org.sojourn.engine.path.Paths;
import org.sojourn.engine.path.Walk;
import org.sojourn.engine.semimarkov.SemiMarkovPaths;

/** Starts people and count groups on walks of their model's family. */
final class Walks {
    private final Model model;
    private final Paths paths;

    /** @param withSurfaced whether {@link Walk#surfaced} will be asked of people, as it is of count groups */
    Walks(Evidence evidence, boolean withSurfaced) {
        model = evidence.model;
        paths = model.family() instanceof Markov
                ? new MarkovPaths(model, withSurfaced || !evidence.counts.isEmpty())
                : new SemiMarkovPaths(model, evidence.fineness());
    }

    Walk enter(History history) {
        return paths.enter(history.who(), history.covariates(), history.entryAge(), true);
    }

    Walk enter(CountGroup group) {
        return paths.enter(group.who(), group.covariates(), group.age(), false);
    }

    /** Lets the time pass from a history's last screen, or its entry, to its end. A follow-up limit stays exact. */
    void advanceToEnd(Walk walk, History history) {
        double limit = model.followUp().maxGapYears();
        if (history.ending().age() == history.lastSeen() + limit) {
            walk.advanceBy(limit);
        } else {
            walk.advance(history.ending().age());
        }
    }

    Chances compile() {
        return paths.compile();
    }

    double[] chancesAt(double[] values) {
        return paths.chancesAt(values);
    }
}
