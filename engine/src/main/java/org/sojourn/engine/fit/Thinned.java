package org.sojourn.engine.fit;

import java.util.Optional;
import java.util.function.Supplier;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.sojourn.engine.likelihood.Likelihood;
import org.sojourn.engine.model.JointPrior;
import org.sojourn.engine.model.Parameters;
import org.sojourn.engine.sampler.Guide;
import org.sojourn.engine.sampler.Target;
import org.sojourn.engine.sampler.Workers;

/** Guides the sampler by the posterior of a weighted sample of the people. */
record Thinned(Parameters parameters, JointPrior prior, Likelihood whole, Likelihood sample, int size)
        implements Guide {
    static Optional<Guide> of(Parameters parameters, JointPrior prior, Likelihood whole, int size) {
        return whole.rough(size).map(sample -> new Thinned(parameters, prior, whole, sample, size));
    }

    @Override
    public Target rough() {
        return new PosteriorTarget(parameters, prior, PosteriorTarget.overValues(sample));
    }

    /** The correction is made in the values, since on a log scale it would run wild as a rate nears zero. */
    @Override
    public Supplier<Target> correctedAt(double[] mode, RealMatrix axes, Workers workers) {
        if (sample.people() == whole.people()) {
            // A coarser quadrature alone is close everywhere, and an expansion would spoil it in the tails.
            return this::rough;
        }
        JointPrior.Evaluator transform = prior.evaluator();
        double[] centre = transform.values(mode);
        RealMatrix directions = MatrixUtils.createRealMatrix(centre.length, mode.length);
        double step = 1e-4;
        for (int axis = 0; axis < mode.length; axis++) {
            double[] beside = transform.values(MathArrays.ebeAdd(mode, MathArrays.scale(step, axes.getColumn(axis))));
            directions.setColumn(axis, MathArrays.scale(1 / step, MathArrays.ebeSubtract(beside, centre)));
        }
        var surrogate = new Surrogate(
                () -> PosteriorTarget.overValues(whole),
                () -> PosteriorTarget.overValues(sample),
                centre,
                directions,
                workers);
        return () -> new PosteriorTarget(parameters, prior, surrogate.over(PosteriorTarget.overValues(sample)));
    }

    /** Two make draws nearly independent on an easy target, and more cost little beside a dear one. */
    @Override
    public int trajectories() {
        long saving = whole.cost() / sample.cost();
        return saving < 8 ? 1 : (int) Math.max(2, Math.min(6, saving / 20));
    }

    @Override
    public Optional<Guide> closer() {
        return of(parameters, prior, whole, 4 * size);
    }
}
