package org.sojourn.engine.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.check.PowerScaling;
import org.sojourn.engine.input.Json;
import org.sojourn.engine.model.JointPrior;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.Parameters;
import org.sojourn.engine.model.PriorDraws;
import org.sojourn.engine.sampler.Convergence;
import org.sojourn.engine.sampler.Draws;
import org.sojourn.engine.sampler.Sampler;

/** Tells how much of a posterior is the prior's doing, and how sojourn time trades off against sensitivity. */
final class PriorReview {
    private static final int PRIOR_DRAWS = 1000;

    /** Where the prior puts this much into the posterior's central 80 %, the data have barely changed it. */
    private static final double UNMOVED = 0.6;

    private final Map<String, double[]> columns = new LinkedHashMap<>();
    private final Map<String, Object> sensitivities = new LinkedHashMap<>();
    private final List<String> decided = new ArrayList<>();
    private final List<String> swayed = new ArrayList<>();
    private final TradeOff tradeOff;

    PriorReview(Task task, Sampler.Run run, Map<String, Double> typical) {
        // The groups follow their population, so it is enough to look at that.
        Model population = task.model().withGroups(List.of());
        Parameters parameters = population.parameters();
        int estimated = parameters.estimatedNames().size();

        columns.putAll(Estimands.columns(
                population,
                typical,
                run.draws()
                        .map(draw -> parameters.complete(Arrays.copyOf(draw, estimated)))
                        .thinned(Integer.MAX_VALUE)));
        Map<String, double[]> before = Estimands.columns(
                population, typical, new PriorDraws(parameters, task.options().seed()).take(PRIOR_DRAWS));

        parameters.estimatedNames().stream()
                .skip(parameters.populationSlots())
                .forEach(name -> before.put(name, new double[0]));
        columns.values().removeIf(draws -> !Arrays.stream(draws).allMatch(Double::isFinite));

        JointPrior.Evaluator prior = new JointPrior(task.model().parameters()).evaluator();
        Draws parts = run.positions().map(row -> {
            prior.values(row);
            return new double[] {prior.logPrior(), row[row.length - 1] - prior.logDensity()};
        });
        var onPrior = new PowerScaling(parts.column(0));
        var onLikelihood = new PowerScaling(parts.column(1));
        columns.forEach((name, draws) -> judge(
                name,
                onPrior.sensitivity(draws),
                onLikelihood.sensitivity(draws),
                overlap(draws, requireNonNull(before.get(name)))));
        tradeOff = new TradeOff(
                task.model(),
                columns.keySet(),
                (mst, sensitivity) -> new PearsonsCorrelation()
                        .correlation(requireNonNull(columns.get(mst)), requireNonNull(columns.get(sensitivity))));
    }

    /** Power-scaling cannot see a flat prior, which has the same shape at every power; this can. */
    private static double overlap(double[] posterior, double[] prior) {
        double low = Convergence.quantile(posterior, 0.1);
        double high = Convergence.quantile(posterior, 0.9);
        return Arrays.stream(prior)
                .map(x -> x >= low && x <= high ? 1 : 0)
                .average()
                .orElse(Double.NaN);
    }

    private void judge(String name, double prior, double likelihood, double overlap) {
        String verdict = "data";
        // With no overlap to show that the data have narrowed it, only the likelihood's own pull can.
        boolean suspect = prior >= PowerScaling.THRESHOLD || Double.isNaN(overlap);
        if (overlap >= UNMOVED || (suspect && likelihood < PowerScaling.THRESHOLD)) {
            verdict = "prior";
            decided.add(name);
        } else if (prior >= PowerScaling.THRESHOLD) {
            verdict = "both";
            swayed.add(name);
        }
        var json = new LinkedHashMap<String, @Nullable Object>();
        json.put("prior", Json.number(prior));
        json.put("likelihood", Json.number(likelihood));
        json.put("prior_overlap", Json.number(overlap));
        json.put("decided_by", verdict);
        sensitivities.put(name, json);
    }

    Map<String, Object> figures() {
        var figures = new LinkedHashMap<>(tradeOff.figures());
        figures.put("prior_sensitivity", sensitivities);
        return figures;
    }

    List<String> warnings() {
        var warnings = new ArrayList<String>();
        if (!decided.isEmpty()) {
            warnings.add("The data say little about " + Words.plain(decided) + ", and the prior decides "
                    + (decided.size() == 1 ? "it." : "them."));
        }
        if (!swayed.isEmpty()) {
            warnings.add("The prior has a say, beside the data, in " + Words.plain(swayed)
                    + ". Try another reasonable prior before quoting " + (swayed.size() == 1 ? "it." : "them."));
        }
        warnings.addAll(tradeOff.warnings());
        return warnings;
    }
}
