package org.sojourn.engine.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.check.Agreement;
import org.sojourn.engine.input.Json;
import org.sojourn.engine.likelihood.CohortOverdiagnosis;
import org.sojourn.engine.likelihood.Likelihood;
import org.sojourn.engine.model.JointPrior;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.Parameters;
import org.sojourn.engine.model.SemiMarkov;
import org.sojourn.engine.sampler.Box;
import org.sojourn.engine.sampler.Draws;
import org.sojourn.engine.sampler.Problem;
import org.sojourn.engine.sampler.Sampler;

/** Samples the posterior, and checks it. */
final class BayesianFit {
    /** Below this cost a likelihood is so quick that long chains are free, and they sharpen the intervals' ends. */
    private static final int CHEAP = 2000;

    /** Above this cost, the checks use fewer draws. */
    private static final int DEAR = 20_000;

    private BayesianFit() {}

    /** What the checks need of the likelihood. It is not kept, since on millions of people they need its memory. */
    private record Sampled(
            Sampler.Run run,
            Draws values,
            Optional<Quadrature> quadrature,
            DataReview review,
            double logLikelihood,
            long cost) {
        static Sampled of(Task task) {
            var likelihood = new Likelihood(task.evidence());
            Sampler.Run run = sample(task, likelihood);
            Draws values = run.draws().map(task.model().parameters()::complete);
            double[] mean = IntStream.range(0, values.width())
                    .mapToDouble(column -> StatUtils.mean(values.column(column)))
                    .toArray();
            return new Sampled(
                    run,
                    values,
                    Quadrature.check(
                            task,
                            likelihood,
                            Stream.concat(Stream.of(values.row(highest(run))), values.thinned(4).stream())
                                    .toList()),
                    new DataReview(task, likelihood::reads),
                    likelihood.evaluator().logLikelihood(mean),
                    likelihood.cost());
        }
    }

    static Fit run(Task task) {
        Model model = task.model();
        Sampled sampled = Sampled.of(task);
        Sampler.Run run = sampled.run();
        Optional<Quadrature> quadrature = sampled.quadrature();
        Optional<Task> finer = quadrature.flatMap(checked -> checked.refine(task));
        if (finer.isPresent()) {
            return run(finer.get().startingFrom(run.end()));
        }
        var verdict = new Verdict(model.parameters().estimatedNames(), run, task.options());
        Draws values = sampled.values();
        DataReview review = sampled.review();
        var agreement = new Agreement(
                task.evidence(),
                values.row(highest(run)),
                values.thinned(sampled.cost() < DEAR ? 1000 : 250),
                task.workers(),
                task.saying("comparing observed with expected"));
        double p = agreement.predictiveP(task.options().seed());
        var priors = new PriorReview(task, run, review.typical());
        var checks = new LinkedHashMap<String, @Nullable Object>();
        checks.put("sampler", verdict.figures());
        checks.put("posterior_predictive_p", Json.number(p));
        quadrature.ifPresent(checked -> checks.put("quadrature", checked.figures()));
        checks.putAll(agreement.figures());
        checks.putAll(priors.figures());
        List<String> warnings = Stream.of(
                        verdict.warnings(),
                        quadrature.map(Quadrature::warnings).orElse(List.of()),
                        review.warnings(),
                        agreement.warnings(p),
                        priors.warnings())
                .flatMap(List::stream)
                .toList();
        Result result = task.result(
                sampled.logLikelihood(),
                verdict.sound() && quadrature.map(Quadrature::sound).orElse(true),
                checks,
                warnings,
                review.typical());
        var estimands = new LinkedHashMap<String, Summary>();
        CohortOverdiagnosis.of(task.evidence())
                .ifPresent(shares -> estimands.putAll(Summary.of(
                        shares.get().names(),
                        new Draws(
                                values.chains(),
                                task.workers()
                                        .map(
                                                values.thinned(values.size()),
                                                () -> shares.get()::at,
                                                task.saying("overdiagnosis in the cohort"))))));
        estimands.putAll(result.estimands());
        return new Fit(
                model,
                result.with(Map.of(), estimands, warnings),
                Optional.of(run.draws()),
                review.typical(),
                Optional.of(run.end()));
    }

    /** The draw that is nearest to the mode in density. */
    private static int highest(Sampler.Run run) {
        return new ArrayRealVector(run.positions().column(run.positions().width() - 1)).getMaxIndex();
    }

    static Sampler.Run sample(Task task, Likelihood likelihood) {
        Parameters parameters = task.model().parameters();
        FitOptions options = task.options();
        var prior = new JointPrior(parameters);
        boolean curved = task.model().family() instanceof SemiMarkov
                || parameters.effects().isPresent();
        boolean cheap = likelihood.cost() < CHEAP;
        var settings = new Sampler.Settings(
                options.seed(),
                options.essBulk(),
                options.essTail(),
                cheap ? Math.max(150, Math.min(300, options.essBulk())) : curved ? 250 : 150,
                Math.max(150, 2 * (options.essBulk() / (cheap ? 2 : 6))),
                options.start().filter(start -> start.position().size() == prior.centre().length),
                curved);
        var problem = new Problem(
                () -> new PosteriorTarget(parameters, prior, PosteriorTarget.overValues(likelihood)),
                Thinned.first(parameters, prior, likelihood, curved),
                new Box(prior.centre(), prior.spread()));
        return Sampler.run(problem, settings, task.progress()).orElseThrow(task::noStart);
    }
}
