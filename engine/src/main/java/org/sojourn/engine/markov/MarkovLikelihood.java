package org.sojourn.engine.markov;

import java.util.List;
import java.util.function.IntPredicate;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.model.Model;

/**
 * The exact likelihood of a Markov model: Σ weight × log(path probability) over the distinct paths of the data.
 * Immutable; each thread takes its own {@link Evaluator}.
 */
public final class MarkovLikelihood {
    private final Terms terms;
    private final GapPlan plan;
    private final PathTable paths;
    private final List<Observations.Ratio> ratios;
    private final double[] weights;

    /** Throws an {@link InputException} if someone lacks a covariate that the model needs. */
    public MarkovLikelihood(Model model, Dataset data) {
        terms = new Terms(model, !data.counts().isEmpty());
        var observations = new Observations(terms, data);
        plan = terms.plan();
        paths = new PathTable(observations.paths(), plan, terms.shape());
        ratios = observations.ratios();
        weights = new double[paths.size];
        for (Observations.Ratio ratio : ratios) {
            weights[ratio.path()] += (double) ratio.times();
            if (ratio.given() != Observations.CERTAIN) {
                weights[ratio.given()] -= (double) ratio.times();
            }
        }
    }

    /** The number of steps that one evaluation works through: a measure of its cost that needs no clock. */
    public int cost() {
        return paths.cost;
    }

    /** Whether any observation depends on a slot of the parameter vector. */
    public boolean reads(int slot) {
        return terms.graph().reads(slot);
    }

    public Evaluator evaluator() {
        return new Evaluator();
    }

    /** Evaluates the likelihood, for one thread. */
    public final class Evaluator {
        private final Tables tables = new Tables(terms, plan);
        private final ForwardPass pass = new ForwardPass(paths, tables);

        private Evaluator() {}

        /** The log-likelihood, with its gradient in the values; −∞ where the values cannot give the data. */
        public double logLikelihood(double[] values, double[] gradient) {
            if (!tables.fill(values)) {
                return Double.NEGATIVE_INFINITY;
            }
            double sum = pass.weightedLogSum(weights);
            tables.gradient(gradient);
            return sum;
        }

        /** The log-likelihood, or an {@link InputException} that names what is impossible at these values. */
        public double logLikelihoodOrExplain(double[] values) {
            double result = logLikelihood(values, new double[values.length]);
            if (Double.isFinite(result)) {
                return result;
            }
            tables.fillOrExplain(values);
            double[] chances = pass.probabilities();
            IntPredicate isZero = path -> path != Observations.CERTAIN && !(chances[path] >= Double.MIN_NORMAL);
            List<Observations.Ratio> impossible = ratios.stream()
                    .filter(ratio -> isZero.test(ratio.path()) || isZero.test(ratio.given()))
                    .toList();
            if (impossible.isEmpty()) {
                throw new InputException("at these values nobody would reach a round that the count table has");
            }
            throw new InputException(impossible.get(0).why().get()
                    + (impossible.size() > 1
                            ? " (" + impossible.size() + " histories or counts are impossible in all)"
                            : ""));
        }
    }
}
