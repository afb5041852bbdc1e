package org.sojourn.engine.fit;

import java.util.List;
import java.util.Optional;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.likelihood.Evidence;
import org.sojourn.engine.likelihood.Likelihood;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.sampler.Sampler;
import org.sojourn.engine.sampler.Workers;

/** A posterior with none of the checks, for those who need many. */
final class Draft {
    private Draft() {}

    /** Whole vectors of values, spread evenly over the chains; empty if the fit is not sound. */
    static Optional<List<double[]>> draws(Model model, Dataset data, FitOptions options, int most) {
        try (var workers = new Workers()) {
            var task = new Task(new Evidence(model, data), data, options, workers, stage -> {});
            Sampler.Run run = BayesianFit.sample(task, new Likelihood(task.evidence()));
            return Optional.of(run)
                    .filter(done -> new Verdict(model.parameters().estimatedNames(), done, options).sound())
                    .map(done -> done.draws().map(model.parameters()::complete).thinned(most));
        }
    }
}
