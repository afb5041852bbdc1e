package org.sojourn.engine.sampler;

import java.util.function.UnaryOperator;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;

/**
 * A cheap density that is close to an exact one: a rough density, plus the second-order Taylor expansion of their
 * difference at the mode. Far from the mode the expansion levels off, so that the tails are the rough density's.
 * Immutable; {@link #over} gives a target for one thread.
 */
final class Surrogate {
    private static final double STEP = 1e-3;

    private final double[] mode;
    /** Turns a move from the mode into standard deviations. */
    private final RealMatrix standardise;

    private final double[] slope;
    private final RealMatrix bend;
    private final double reach;

    Surrogate(Target exact, Target rough, Starts.Peak peak, Runnable onIteration) {
        mode = peak.mode().position;
        int size = mode.length;
        Metric metric = peak.metric();
        standardise = metric.inverseRoot();
        reach = 2 * Math.sqrt(size) + 8;
        UnaryOperator<double[]> difference = position -> metric.force(
                Vectors.plus(new Point(exact, position).gradient, -1, new Point(rough, position).gradient));
        slope = difference.apply(mode);
        RealMatrix columns = MatrixUtils.createRealMatrix(size, size);
        for (int i = 0; i < size; i++) {
            onIteration.run();
            double[] beside = difference.apply(Vectors.plus(mode, STEP, metric.axis(i)));
            columns.setColumn(i, MathArrays.scale(1 / STEP, Vectors.plus(beside, -1, slope)));
        }
        bend = columns.add(columns.transpose()).scalarMultiply(0.5);
    }

    Target over(Target rough) {
        return (position, gradient) -> rough.logDensity(position, gradient) + correction(position, gradient);
    }

    /** The expansion at z, which is first drawn in to a length of R (2 − R / |z|) if it is longer than R. */
    private double correction(double[] position, double[] gradient) {
        double[] z = standardise.operate(Vectors.plus(position, -1, mode));
        double length = Math.sqrt(Vectors.dot(z, z));
        double share = Math.min(1, reach / length);
        double shrink = share * (2 - share);
        double[] near = MathArrays.scale(shrink, z);
        double[] bent = bend.operate(near);
        double[] rise = Vectors.plus(slope, 1, bent);
        double inward = share == 1 ? 0 : (share * share - shrink) * Vectors.dot(rise, z) / (length * length);
        double[] added = standardise.preMultiply(Vectors.plus(MathArrays.scale(shrink, rise), inward, z));
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] += added[i];
        }
        return Vectors.dot(near, Vectors.plus(slope, 0.5, bent));
    }
}
