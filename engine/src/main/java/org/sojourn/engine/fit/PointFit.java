package org.sojourn.engine.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.check.Agreement;
import org.sojourn.engine.input.Decimals;
import org.sojourn.engine.input.Json;
import org.sojourn.engine.likelihood.CohortOverdiagnosis;
import org.sojourn.engine.likelihood.Likelihood;
import org.sojourn.engine.model.Derived;
import org.sojourn.engine.model.JointPrior;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.optimum.Criterion;
import org.sojourn.engine.optimum.LeastSquares;
import org.sojourn.engine.optimum.Optimum;
import org.sojourn.engine.optimum.Quantity;

/** A fit by maximum likelihood or least squares. */
final class PointFit {
    private final Task task;
    private final List<String> parameterNames;
    private final Map<String, Supplier<Quantity>> quantities = new LinkedHashMap<>();
    private final Map<String, Summary> summaries = new LinkedHashMap<>();
    private final List<String> undecided = new ArrayList<>();
    private final List<String> atBound = new ArrayList<>();
    private final List<String> open = new ArrayList<>();

    private PointFit(Task task) {
        this.task = task;
        parameterNames = task.model().parameters().estimatedNames();
    }

    static Fit run(Task task) {
        return new PointFit(task).fit();
    }

    private Fit fit() {
        Model model = task.model();
        var likelihood = new Likelihood(task.evidence());
        var review = new DataReview(task, likelihood::reads);
        var optimum = new Optimum(
                task.evidence(),
                task.options().method() == Method.ML
                        ? part -> Criterion.of(part.equals(task.evidence()) ? likelihood : new Likelihood(part))
                        : part -> LeastSquares.of(part, review.typical()),
                task.options().seed(),
                task.workers(),
                task.progress());
        if (!optimum.exists()) {
            throw task.noStart();
        }
        // Least squares would pass over a finding that the model cannot give.
        likelihood.evaluator().logLikelihoodOrExplain(optimum.values());
        Optional<Quadrature> quadrature = Quadrature.check(task, likelihood, List.of(optimum.values()));
        Optional<Task> finer = quadrature.flatMap(checked -> checked.refine(task));
        if (finer.isPresent()) {
            return run(finer.get());
        }
        var prior = new JointPrior(model.parameters());
        listQuantities(prior, review.typical());
        summarise(optimum);

        double[] values = optimum.values();
        var agreement = new Agreement(
                task.evidence(), values, List.of(), task.workers(), task.saying("comparing observed with expected"));
        double p = agreement.classicalP(prior.centre().length
                - atBound.size()
                - (int) undecided.stream().filter(parameterNames::contains).count());
        var tradeOff = new TradeOff(
                model,
                quantities.keySet().stream()
                        .filter(name -> Stream.of(atBound, undecided, open).noneMatch(names -> names.contains(name)))
                        .toList(),
                (one, other) -> optimum.correlation(quantity(one), quantity(other)));
        List<Map<String, Object>> rivals =
                optimum.rivals().stream().map(rival -> describe(rival, values)).toList();
        var checks = new LinkedHashMap<String, @Nullable Object>();
        checks.put("optimiser", figures(optimum, rivals));
        checks.put("chi_square_p", Json.number(p));
        quadrature.ifPresent(checked -> checks.put("quadrature", checked.figures()));
        checks.putAll(agreement.figures());
        checks.putAll(tradeOff.figures());
        var warnings = new ArrayList<>(Stream.of(
                        verdict(optimum),
                        quadrature.map(Quadrature::warnings).orElse(List.of()),
                        review.warnings(),
                        caveats(rivals.size()),
                        agreement.warnings(p),
                        tradeOff.warnings())
                .flatMap(List::stream)
                .toList());
        Estimands.dropEndlessMeans(model, summaries, warnings);

        var parameters = new LinkedHashMap<>(summaries);
        parameters.keySet().retainAll(parameterNames);
        summaries.keySet().removeAll(parameters.keySet());
        Result result = task.result(
                likelihood.evaluator().logLikelihood(values),
                optimum.converged() && quadrature.map(Quadrature::sound).orElse(true),
                checks,
                warnings,
                review.typical());
        summaries.putAll(result.estimands());
        return new Fit(
                model,
                result.with(parameters, summaries, warnings),
                Optional.empty(),
                review.typical(),
                Optional.empty());
    }

    private void listQuantities(JointPrior prior, Map<String, Double> typical) {
        IntStream.range(0, parameterNames.size())
                .forEach(slot ->
                        quantities.put(parameterNames.get(slot), () -> Quantity.slot(slot, prior.support(slot))));
        for (Supplier<Derived> derived : Stream.concat(
                        Estimands.ofModel(task.model(), typical).stream(),
                        CohortOverdiagnosis.of(task.evidence()).stream())
                .toList()) {
            List<String> names = derived.get().names();
            IntStream.range(0, names.size())
                    .forEach(i -> quantities.put(names.get(i), () -> Quantity.of(derived.get(), i)));
        }
    }

    private Map<String, Object> figures(Optimum optimum, List<Map<String, Object>> rivals) {
        return new TreeMap<>(Map.of(
                "starts",
                optimum.starts(),
                "starts_at_best",
                optimum.agreeing(),
                "converged",
                optimum.converged(),
                "at_bound",
                atBound,
                "rivals",
                rivals));
    }

    private Quantity quantity(String name) {
        return requireNonNull(quantities.get(name)).get();
    }

    private void summarise(Optimum optimum) {
        List<String> names = List.copyOf(quantities.keySet());
        List<Optimum.Interval> intervals = optimum.intervals(List.copyOf(quantities.values()));
        double[] inside = optimum.values();
        double[] outside = optimum.valuesAtBounds();
        Set<Integer> edges = optimum.edges().keySet();
        for (int i = 0; i < names.size(); i++) {
            Quantity quantity = quantity(names.get(i));
            Optimum.Interval interval = intervals.get(i);
            double estimate = limit(
                    quantity.at(inside, new double[inside.length]), quantity.at(outside, new double[inside.length]));
            boolean closed = interval.lower() > quantity.support().lower()
                    && interval.upper() < quantity.support().upper();
            if (!interval.informed() && Double.isFinite(quantity.at(inside, new double[inside.length]))) {
                undecided.add(names.get(i));
                estimate = Double.NaN;
            } else if (edges.contains(i) && i < parameterNames.size()) {
                atBound.add(names.get(i));
            } else if (Double.isInfinite(interval.upper() - interval.lower())
                    || (interval.lower() == 0
                            && Double.isInfinite(quantity.support().upper()))) {
                open.add(names.get(i));
            }
            summaries.put(
                    names.get(i),
                    Summary.of(
                            estimate,
                            closed ? (interval.upper() - interval.lower()) / (2 * 1.959964) : Double.NaN,
                            interval.lower(),
                            interval.upper()));
        }
    }

    /** A value that keeps shrinking or growing as parameters near their bounds is 0 or infinite there. */
    private static double limit(double near, double nearer) {
        if (Math.abs(nearer) < 1e-4 * Math.abs(near)) {
            return 0;
        }
        return Math.abs(nearer) > 1e4 * Math.abs(near) ? Math.copySign(Double.POSITIVE_INFINITY, nearer) : nearer;
    }

    private Map<String, Object> describe(Optimum.Rival rival, double[] best) {
        var values = new LinkedHashMap<String, Double>();
        IntStream.range(0, parameterNames.size())
                .filter(slot -> rival.values()[slot] != best[slot])
                .forEach(slot -> values.put(parameterNames.get(slot), rival.values()[slot]));
        return new TreeMap<>(Map.of("deviance", rival.deviance(), "values", values));
    }

    private static List<String> verdict(Optimum optimum) {
        if (!optimum.converged()) {
            return List.of(
                    "Do not rely on these numbers: the search kept finding better values, so it has not reached the optimum. Fix or bound a parameter that the data cannot decide, or centre a covariate.");
        }
        return optimum.agreeing() > 1
                ? List.of()
                : List.of("Only one of " + optimum.starts()
                        + " starts reached the best values, so better ones may exist. Try another seed.");
    }

    private List<String> caveats(int rivals) {
        var warnings = new ArrayList<String>();
        if (!undecided.isEmpty()) {
            warnings.add("Every value of " + Words.plain(undecided)
                    + " fits the data equally well, so there is no estimate.");
        }
        if (!atBound.isEmpty()) {
            warnings.add("The best fit lies on the boundary of what is allowed for "
                    + Words.list(atBound.stream()
                            .map(name -> name + " = "
                                    + Decimals.rounded(
                                            requireNonNull(summaries.get(name)).estimate(), 3))
                            .toList())
                    + ". Quote the interval, not the estimate.");
        }
        if (!open.isEmpty()) {
            warnings.add("The data do not limit " + Words.plain(open) + " on both sides.");
        }
        if (rivals > 0) {
            warnings.add((rivals == 1 ? "A rival set of values fits" : rivals + " rival sets of values fit")
                    + " nearly as well as the best (see `rivals` under the checks). The intervals span them.");
        }
        return warnings;
    }
}
