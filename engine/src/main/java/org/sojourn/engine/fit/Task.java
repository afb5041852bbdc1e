package org.sojourn.engine.fit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.likelihood.Evidence;
import org.sojourn.engine.likelihood.Likelihood;
import org.sojourn.engine.model.JointPrior;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.sampler.Tuning;
import org.sojourn.engine.sampler.Workers;

/** What every method of fitting starts from. */
record Task(Evidence evidence, Dataset data, FitOptions options, Workers workers, Consumer<String> progress) {
    Model model() {
        return evidence.model();
    }

    Task with(Evidence other) {
        return new Task(other, data, options, workers, progress);
    }

    Task startingFrom(Tuning end) {
        return new Task(evidence, data, options.startingFrom(Optional.of(end)), workers, progress);
    }

    Runnable saying(String stage) {
        return () -> progress.accept(stage);
    }

    /** With no parameters yet, and only the estimands that need no model. */
    Result result(
            double logLikelihood,
            boolean sound,
            Map<String, @Nullable Object> checks,
            List<String> warnings,
            Map<String, Double> typical) {
        return new Result(
                        model().name(),
                        options.method().word(),
                        data.people(),
                        Double.isFinite(logLikelihood) ? logLikelihood : Double.NaN,
                        sound,
                        Map.of(),
                        ExcessIncidence.of(model(), data.histories()),
                        checks,
                        warnings,
                        Map.of())
                .with(Result.USUAL_SCHEDULE, UsualSchedule.of(evidence, typical));
    }

    /** Names what makes the data impossible, where a fit has found no values to start from. */
    InputException noStart() {
        var prior = new JointPrior(model().parameters());
        JointPrior.Evaluator at = prior.evaluator();
        double[] values = at.values(prior.centre());
        if (Double.isFinite(at.logDensity())) {
            new Likelihood(evidence).evaluator().logLikelihoodOrExplain(values);
        }
        return new InputException(
                "no values within the priors and bounds could be found to start from; check that each `lower` lies below its `upper`");
    }
}
