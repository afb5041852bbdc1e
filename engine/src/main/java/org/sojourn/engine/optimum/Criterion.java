package org.sojourn.engine.optimum;

import java.util.Arrays;
import java.util.function.Supplier;
import org.sojourn.engine.likelihood.Likelihood;

/** What a fit maximises, as a function of the model's values. An instance serves one thread. */
public interface Criterion {
    /** Anything that is not finite counts as impossible. */
    double value(double[] values, double[] gradient);

    double value(double[] values);

    /** How much worse other values do than the best ones, on the scale of a chi-square with one degree of freedom. */
    double deviance(double[] best, double[] other);

    /** Makes an instance for each thread. */
    static Supplier<Criterion> of(Likelihood likelihood) {
        return () -> new Criterion() {
            private final Likelihood.Evaluator at = likelihood.evaluator();
            private double[] lastBest = new double[0];
            private double height;

            @Override
            public double value(double[] values, double[] gradient) {
                return at.logLikelihood(values, gradient);
            }

            @Override
            public double value(double[] values) {
                return at.logLikelihood(values);
            }

            @Override
            public double deviance(double[] best, double[] other) {
                if (!Arrays.equals(best, lastBest)) {
                    lastBest = best;
                    height = value(best);
                }
                return 2 * (height - value(other));
            }
        };
    }
}
