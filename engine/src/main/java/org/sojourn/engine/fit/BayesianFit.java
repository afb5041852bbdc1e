package org.sojourn.engine.fit;

import java.util.ArrayList;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.likelihood.Likelihood;
import org.sojourn.engine.model.JointPrior;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.Parameters;
import org.sojourn.engine.sampler.Box;
import org.sojourn.engine.sampler.Problem;
import org.sojourn.engine.sampler.Sampler;
import org.sojourn.engine.sampler.Tuning;

/** A Bayesian fit: the one that both the command line and the fit service run. */
public record BayesianFit(Posterior posterior, Tuning end) {
    /** Below this cost a likelihood is so quick that long chains are free, and they sharpen the intervals' ends. */
    private static final int CHEAP = 2000;

    /** Throws an {@link InputException} if the model and the data do not go together. */
    public static BayesianFit run(Model model, Dataset data, FitOptions options, Consumer<String> progress) {
        Parameters parameters = model.parameters();
        DataReview.requireSomethingToFit(model, data);
        var likelihood = new Likelihood(model, data);
        var prior = new JointPrior(parameters);
        boolean cheap = likelihood.cost() < CHEAP;
        var settings = new Sampler.Settings(
                options.seed(),
                options.essBulk(),
                options.essTail(),
                cheap ? Math.max(150, Math.min(600, options.essBulk())) : 150,
                Math.max(150, 2 * (options.essBulk() / (cheap ? 2 : 6))),
                options.start().filter(start -> start.position().size() == prior.centre().length));
        var problem = new Problem(
                () -> new PosteriorTarget(parameters, prior, likelihood),
                likelihood.rough().map(rough -> () -> new PosteriorTarget(parameters, prior, rough)),
                new Box(prior.centre(), prior.spread()));
        Sampler.Run run = Sampler.run(problem, settings, progress).orElseThrow(() -> noStart(prior, likelihood));
        var verdict = new Verdict(parameters.estimatedNames(), run, options);
        var warnings = new ArrayList<>(verdict.warnings());
        warnings.addAll(data.warnings());
        warnings.addAll(DataReview.warnings(model, data, likelihood));
        double[] mean = parameters.complete(IntStream.range(0, run.draws().width())
                .mapToDouble(column -> StatUtils.mean(run.draws().column(column)))
                .toArray());
        double logLikelihood = likelihood.evaluator().logLikelihood(mean);
        var posterior = new Posterior(
                run.draws(),
                data.people(),
                Double.isFinite(logLikelihood) ? logLikelihood : Double.NaN,
                DataReview.typical(model, data),
                verdict.sound(),
                Map.of("sampler", verdict.figures()),
                warnings);
        return new BayesianFit(posterior, run.end());
    }

    private static InputException noStart(JointPrior prior, Likelihood likelihood) {
        JointPrior.Evaluator at = prior.evaluator();
        double[] values = at.values(prior.centre());
        if (Double.isFinite(at.logDensity())) {
            likelihood.evaluator().logLikelihoodOrExplain(values);
        }
        return new InputException(
                "no values within the priors and bounds could be found to start from; check that each `lower` lies below its `upper`");
    }
}
