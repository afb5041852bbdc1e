package org.sojourn.engine.fit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.likelihood.Evidence;
import org.sojourn.engine.model.Derived;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.sampler.Draws;
import org.sojourn.engine.sampler.Tuning;
import org.sojourn.engine.sampler.Workers;

/**
 * A fit by any method: the one that both the command line and the fit service run.
 *
 * @param figures of a Bayesian fit, only what needs the data; {@link #result} derives the rest from the draws
 * @param draws a column for each estimated parameter, if the fit is Bayesian
 * @param typical the mean of each numeric covariate that the model uses
 * @param end where the sampler stood when it finished
 */
public record Fit(
        Model model, Result figures, Optional<Draws> draws, Map<String, Double> typical, Optional<Tuning> end) {
    /** Throws an {@link InputException} if the model and the data do not go together. */
    public static Fit run(Model model, Dataset data, FitOptions options, Consumer<String> progress) {
        if (model.parameters().estimatedNames().isEmpty()) {
            throw new InputException("every parameter of the model is fixed; give at least one a prior");
        }
        if (options.method() != Method.BAYES && model.parameters().effects().isPresent()) {
            throw new InputException(
                    model.parameters().effects().get().place(),
                    "random effects have to be averaged over, which only the method `bayes` does; `stratify` gives each group its own values under any method");
        }
        data.requirePeople();
        try (var workers = new Workers()) {
            var task = new Task(new Evidence(model.withGroupsOf(data), data), data, options, workers, progress);
            return options.method() == Method.BAYES ? BayesianFit.run(task) : PointFit.run(task);
        }
    }

    /** The sojourn times and the population's estimated values, over some whole vectors of the population's values. */
    public Map<String, double[]> columns(List<double[]> vectors) {
        return Estimands.columns(model.withGroups(List.of()), typical, vectors);
    }

    /** Derives each estimand draw by draw, and only then summarises. */
    public Result result() {
        if (draws.isEmpty()) {
            return figures;
        }
        var estimands = new LinkedHashMap<String, Summary>();
        for (Supplier<Derived> each : Estimands.ofModel(model, typical)) {
            Derived derived = each.get();
            estimands.putAll(Summary.of(
                    derived.names(),
                    draws.get().map(draw -> derived.at(model.parameters().complete(draw)))));
        }
        var warnings = new ArrayList<>(figures.warnings());
        Estimands.dropEndlessMeans(model, estimands, warnings);
        List<String> wild = estimands.keySet().stream()
                .filter(name -> requireNonNull(estimands.get(name)).hasWildTail())
                .toList();
        if (!wild.isEmpty()) {
            warnings.add("The data barely limit " + Words.list(wild)
                    + " from above, so a few extreme draws decide the mean; use the median and the interval.");
        }
        estimands.putAll(figures.estimands());
        return figures.with(Summary.of(model.parameters().estimatedNames(), draws.get()), estimands, warnings);
    }
}
