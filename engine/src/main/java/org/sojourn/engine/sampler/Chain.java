package org.sojourn.engine.sampler;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** One Markov chain: its warm-up, and the draws that it has made since. */
final class Chain {
    private static final int FIRST_WINDOW = 30;

    private final Target target;
    private final UniformRandomProvider random;
    private final Runnable onIteration;
    private final List<double[]> draws = new ArrayList<>();
    private Point point;
    private Metric metric;
    private double stepSize;
    private int divergences;
    private int saturations;
    private long gradients;

    Chain(Target target, Tuning start, UniformRandomProvider random, Runnable onIteration) {
        this.target = target;
        this.random = random;
        this.onIteration = onIteration;
        point = new Point(target, start.coordinates());
        metric = start.metric();
        stepSize = start.stepSize();
    }

    /** Drops all draws, and tunes: the step size alone, then the metric in windows that double, then the step size. */
    void warmUp(int iterations, double acceptance) {
        int opening = iterations / 8;
        int closing = iterations / 3;
        tune(opening, acceptance);
        int left = iterations - opening - closing;
        for (int length = FIRST_WINDOW; left > 0; length *= 2) {
            int window = left < 3 * length ? left : length;
            metric = tune(window, acceptance).improve(metric);
            left -= window;
        }
        tune(closing, acceptance);
        draws.clear();
        divergences = 0;
        saturations = 0;
    }

    private MetricWindow tune(int iterations, double acceptance) {
        var tuner = new StepSize(stepSize, acceptance);
        var window = new MetricWindow();
        for (int i = 0; i < iterations; i++) {
            tuner.observe(move(tuner.current()).acceptance());
            window.observe(point);
        }
        stepSize = tuner.settled();
        return window;
    }

    void sampleUpTo(int length) {
        while (draws.size() < length) {
            Trajectory.Transition transition = move(stepSize);
            divergences += transition.diverged() ? 1 : 0;
            saturations += transition.saturated() ? 1 : 0;
            draws.add(target.report(point.position));
        }
    }

    private Trajectory.Transition move(double step) {
        onIteration.run();
        Trajectory.Transition transition = Trajectory.from(point, new Dynamics(target, metric), step, random);
        point = transition.point();
        gradients += transition.steps();
        return transition;
    }

    List<double[]> draws() {
        return draws;
    }

    int divergences() {
        return divergences;
    }

    int saturations() {
        return saturations;
    }

    long gradients() {
        return gradients;
    }

    Tuning tuning() {
        return new Tuning(point.position, metric, stepSize);
    }
}
