package org.sojourn.engine.semimarkov;

import org.sojourn.engine.autodiff.Tape;
import org.sojourn.engine.model.Distribution;
import org.sojourn.engine.model.Limits;
import org.sojourn.engine.model.SemiMarkov;
import org.sojourn.engine.model.Subject;

/**
 * A semi-Markov model's formulas as they apply to one kind of person, as graph nodes.
 *
 * @param indolent {@link #ABSENT} in a model that has none, and so is {@code growth}
 */
record Laws(Law onset, int risk, Law sojourn, int indolent, int growth) {
    static final int ABSENT = -1;

    record Law(Distribution distribution, int first, int second) {
        Curve at(Tape tape) {
            return new Curve(distribution, tape.value(first), tape.value(second));
        }
    }

    static Laws of(SemiMarkov family, Limits limits, Subject subject) {
        return new Laws(
                law(family.onset(), limits, subject),
                limits.bind(family.lifetimeRisk(), subject, Limits.Range.CHANCE),
                law(family.sojourn(), limits, subject),
                family.indolent()
                        .map(formula -> limits.bind(formula, subject, Limits.Range.CHANCE))
                        .orElse(ABSENT),
                family.growth()
                        .map(formula -> limits.bind(formula, subject, Limits.Range.RATE))
                        .orElse(ABSENT));
    }

    private static Law law(SemiMarkov.Law law, Limits limits, Subject subject) {
        return new Law(
                law.distribution(),
                limits.bind(
                        law.first(),
                        subject,
                        law.distribution() == Distribution.LOGNORMAL ? Limits.Range.REAL : Limits.Range.POSITIVE),
                limits.bind(law.second(), subject, Limits.Range.POSITIVE));
    }

    /** 0 for what is absent. */
    static double value(Tape tape, int node) {
        return node == ABSENT ? 0 : tape.value(node);
    }
}
