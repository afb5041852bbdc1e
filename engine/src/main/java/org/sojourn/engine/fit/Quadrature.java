package org.sojourn.engine.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.input.Decimals;
import org.sojourn.engine.input.Json;
import org.sojourn.engine.likelihood.Evidence;
import org.sojourn.engine.likelihood.Likelihood;

/** How far a semi-Markov likelihood's quadrature is from that of a finer rule. */
public record Quadrature(int fineness, double error) {
    /** An error in the log-likelihood this small changes no posterior density by more than 2 %. */
    static final double NEGLIGIBLE = 0.02;

    private static final int PEOPLE_AT_ONCE = 5000;

    /** The largest error over some values; empty for a family that needs no quadrature. */
    static Optional<Quadrature> check(Task task, Likelihood likelihood, List<double[]> values) {
        return task.evidence().finer().map(finer -> {
            List<Evidence> parts = finer.parts(PEOPLE_AT_ONCE);
            double[] closer = task
                    .workers()
                    .run(
                            parts.size(),
                            part -> at(new Likelihood(parts.get(part)), values),
                            task.saying("checking the quadrature"))
                    .stream()
                    .reduce(MathArrays::ebeAdd)
                    .orElseThrow();
            return new Quadrature(task.evidence().fineness(), MathArrays.distanceInf(closer, at(likelihood, values)));
        });
    }

    private static double[] at(Likelihood likelihood, List<double[]> values) {
        return values.stream()
                .mapToDouble(likelihood.evaluator()::logLikelihood)
                .toArray();
    }

    /** The log-likelihood, by ever finer rules until two agree. Throws if the data are impossible at these values. */
    public static double logLikelihood(Evidence evidence, double[] values, Consumer<String> warn) {
        double value = new Likelihood(evidence).evaluator().logLikelihoodOrExplain(values);
        double error = 0;
        for (Optional<Evidence> finer = evidence.finer();
                finer.isPresent();
                finer = finer.get().finer()) {
            double closer = finer.get().parts(PEOPLE_AT_ONCE).stream()
                    .mapToDouble(part -> new Likelihood(part).evaluator().logLikelihoodOrExplain(values))
                    .sum();
            error = Math.abs(closer - value);
            value = closer;
            if (error < 1e-7 * Math.abs(value)) {
                break;
            }
        }
        if (error > 1e-5 * Math.abs(value)) {
            warn.accept("The quadrature has not settled: its two finest rules differ by " + Decimals.rounded(error, 2)
                    + ".");
        }
        return value;
    }

    /** A finer task, if the error calls for one and a still finer rule would be left to check it with. */
    Optional<Task> refine(Task task) {
        return task.evidence()
                .finer()
                .filter(finer -> !(error < NEGLIGIBLE) && finer.finer().isPresent())
                .map(task::with);
    }

    Map<String, @Nullable Object> figures() {
        var json = new LinkedHashMap<String, @Nullable Object>();
        json.put("fineness", fineness);
        json.put("log_likelihood_error", Json.number(error));
        return json;
    }

    boolean sound() {
        return error < 0.5;
    }

    List<String> warnings() {
        return error < NEGLIGIBLE
                ? List.of()
                : List.of((sound() ? "Even" : "Do not rely on these numbers: even")
                        + " the finest quadrature leaves an error of about " + Decimals.rounded(error, 2)
                        + " in the log-likelihood. Usually a shape is very small or very large; bound it.");
    }
}
