package org.sojourn.engine.sampler;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/**
 * Runs four chains until they have converged or plainly will not. Nothing here reads a clock or depends on how
 * threads interleave, so a seed fixes the draws.
 */
public final class Sampler {
    public static final int CHAINS = 4;

    /** After a divergence, sampling begins again with the next of these, which makes for smaller steps. */
    private static final double[] ACCEPTANCES = {0.82, 0.95, 0.99};

    private static final int RETRY_WARM_UP = 600;
    private static final int HOPELESS_AFTER = 2000;
    private static final double HOPELESS_RHAT = 1.1;

    /**
     * @param warmUp iterations for each chain
     * @param leastDraws for each chain
     * @param start where an earlier run on similar data ended
     */
    public record Settings(long seed, int essBulk, int essTail, int warmUp, int leastDraws, Optional<Tuning> start) {
        int mostDraws() {
            return Math.max(8000, 4 * Math.max(essBulk, essTail));
        }
    }

    /** @param saturations the draws whose trajectory was cut off at its greatest length */
    public record Run(
            Draws draws,
            List<Convergence> convergence,
            int divergences,
            int saturations,
            long gradients,
            double acceptance,
            Tuning end) {}

    private final Settings settings;
    private final Consumer<String> progress;
    private final Workers workers;
    private final List<Target> targets;
    private final List<UniformRandomProvider> randoms;
    private final AtomicLong iterations = new AtomicLong();

    private Sampler(Supplier<Target> target, Settings settings, Consumer<String> progress, Workers workers) {
        this.settings = settings;
        this.progress = progress;
        this.workers = workers;
        targets = Stream.generate(target).limit(CHAINS).toList();
        UniformRandomProvider seeds = RandomSource.SPLIT_MIX_64.create(settings.seed());
        randoms = seeds.longs(CHAINS)
                .<UniformRandomProvider>mapToObj(seed -> RandomSource.XO_SHI_RO_256_PP.create(seed))
                .toList();
    }

    /** Empty if no point with any density was found. */
    public static Optional<Run> run(Supplier<Target> target, Box box, Settings settings, Consumer<String> progress) {
        try (var workers = new Workers()) {
            var sampler = new Sampler(target, settings, progress, workers);
            return sampler.start(box).map(sampler::sample);
        }
    }

    private Optional<List<Chain>> start(Box box) {
        List<Optional<Starts.Peak>> peaks =
                workers.run(CHAINS, chain -> peak(chain, box), () -> progress.accept("finding the mode"));
        double stepSize = settings.start().map(Tuning::stepSize).orElse(0.5);
        return peaks.stream()
                .flatMap(Optional::stream)
                .max(Comparator.comparingDouble(peak -> peak.mode().logDensity))
                .map(best -> IntStream.range(0, CHAINS)
                        .mapToObj(c -> new Chain(
                                targets.get(c),
                                Starts.scatter(targets.get(c), peaks.get(c), best, stepSize, randoms.get(c)),
                                randoms.get(c),
                                this::count))
                        .toList());
    }

    /** The first chain always searches afresh: new data may have raised a mode that the earlier run did not have. */
    private Optional<Starts.Peak> peak(int chain, Box box) {
        Target target = targets.get(chain);
        return settings.start()
                .filter(earlier -> chain > 0)
                .flatMap(earlier ->
                        Starts.climb(target, new Point(target, earlier.coordinates()), earlier.metric(), this::count))
                .or(() -> Starts.search(target, box, randoms.get(chain), this::count));
    }

    private void count() {
        Workers.stopIfCancelled();
        iterations.incrementAndGet();
    }

    private Run sample(List<Chain> chains) {
        for (int attempt = 0; ; attempt++) {
            double acceptance = ACCEPTANCES[attempt];
            int warmUp = attempt == 0 ? settings.warmUp() : Math.max(settings.warmUp(), RETRY_WARM_UP);
            each(
                    chains,
                    attempt == 0 ? "warming up" : "warming up again, for smaller steps",
                    warmUp,
                    chain -> chain.warmUp(warmUp, acceptance));
            Run run = sampleUntilSettled(chains, acceptance);
            if (run.divergences() == 0 || attempt == ACCEPTANCES.length - 1) {
                return run;
            }
        }
    }

    private Run sampleUntilSettled(List<Chain> chains, double acceptance) {
        int length = settings.leastDraws();
        while (true) {
            int goal = length;
            each(
                    chains,
                    "sampling " + CHAINS * goal + " draws",
                    goal - chains.get(0).draws().size(),
                    chain -> chain.sampleUpTo(goal));
            Run run = collect(chains, acceptance);
            boolean converged =
                    run.convergence().stream().allMatch(each -> each.meets(settings.essBulk(), settings.essTail()));
            boolean hopeless = length >= HOPELESS_AFTER
                    && run.convergence().stream().anyMatch(each -> !(each.rhat() < HOPELESS_RHAT));
            if (converged || hopeless || run.divergences() > 0 || length >= settings.mostDraws()) {
                return run;
            }
            double lacking = run.convergence().stream()
                    .mapToDouble(
                            each -> Math.max(settings.essBulk() / each.essBulk(), settings.essTail() / each.essTail()))
                    .filter(Double::isFinite)
                    .max()
                    .orElse(2);
            length =
                    Math.min(settings.mostDraws(), 2 * (int) (length * Math.max(1.25, Math.min(2, 1.1 * lacking)) / 2));
        }
    }

    private void each(List<Chain> chains, String stage, int length, Consumer<Chain> work) {
        iterations.set(0);
        workers.run(
                CHAINS,
                c -> {
                    work.accept(chains.get(c));
                    return c;
                },
                () -> progress.accept(stage + ", " + 100 * iterations.get() / ((long) CHAINS * length) + " %"));
    }

    private Run collect(List<Chain> chains, double acceptance) {
        var draws = new Draws(
                CHAINS, chains.stream().flatMap(chain -> chain.draws().stream()).toList());
        return new Run(
                draws,
                workers.run(
                        draws.width(),
                        quantity -> Convergence.of(draws.column(quantity), CHAINS),
                        () -> progress.accept("checking convergence")),
                chains.stream().mapToInt(Chain::divergences).sum(),
                chains.stream().mapToInt(Chain::saturations).sum(),
                chains.stream().mapToLong(Chain::gradients).sum(),
                acceptance,
                chains.get(0).tuning());
    }
}
