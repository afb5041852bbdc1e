package org.sojourn.engine.fit;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.util.MathArrays;
import org.sojourn.engine.sampler.Target;
import org.sojourn.engine.sampler.Workers;

/**
 * A cheap function that is close to an exact one: a rough function, plus the second-order Taylor expansion of their
 * difference at a centre. Far from there the expansion levels off, so that the tails are the rough function's.
 * Immutable; {@link #over} gives a target for one thread.
 */
final class Surrogate {
    private static final double STEP = 1e-3;

    private final double[] centre;

    /** Turns a move from the centre into standard deviations. */
    private final RealMatrix standardise;

    private final double[] slope;
    private final RealMatrix bend;
    private final double reach;

    /** @param axes in its columns, a standard deviation along each direction in which the argument can move */
    Surrogate(Supplier<Target> exact, Supplier<Target> rough, double[] centre, RealMatrix axes, Workers workers) {
        this.centre = centre;
        int size = axes.getColumnDimension();
        reach = 2 * Math.sqrt(size) + 8;
        RealMatrix units = MatrixUtils.createRealDiagonalMatrix(IntStream.range(0, centre.length)
                .mapToDouble(row -> axes.getRowVector(row).getNorm())
                .map(norm -> norm > 1e-150 ? 1 / norm : 0)
                .toArray());
        standardise = new Array2DRowRealMatrix(new SingularValueDecomposition(units.multiply(axes))
                .getSolver()
                .getInverse()
                .multiply(units)
                .getData());
        List<double[]> points = IntStream.rangeClosed(0, size)
                .mapToObj(axis -> axis == size ? centre : plus(centre, STEP, axes.getColumn(axis)))
                .toList();
        List<double[]> differences =
                workers.map(points, () -> difference(exact.get(), rough.get()).andThen(axes::preMultiply), () -> {});
        slope = differences.get(size);
        var columns = new Array2DRowRealMatrix(size, size);
        IntStream.range(0, size)
                .forEach(axis ->
                        columns.setColumn(axis, MathArrays.scale(1 / STEP, plus(differences.get(axis), -1, slope))));
        bend = columns.add(columns.transpose()).scalarMultiply(0.5);
    }

    private static Function<double[], double[]> difference(Target exact, Target rough) {
        return point -> {
            double[] one = new double[point.length];
            double[] other = new double[point.length];
            exact.logDensity(point, one);
            rough.logDensity(point, other);
            return plus(one, -1, other);
        };
    }

    private static double[] plus(double[] a, double scale, double[] b) {
        return MathArrays.ebeAdd(a, MathArrays.scale(scale, b));
    }

    private static double dot(double[] a, double[] b) {
        return new ArrayRealVector(a, false).dotProduct(new ArrayRealVector(b, false));
    }

    Target over(Target rough) {
        return (point, gradient) -> rough.logDensity(point, gradient) + correction(point, gradient);
    }

    /** The expansion at z, which is first drawn in to a length of R (2 − R / |z|) if it is longer than R. */
    private double correction(double[] point, double[] gradient) {
        double[] z = standardise.operate(plus(point, -1, centre));
        double length = Math.sqrt(dot(z, z));
        double share = Math.min(1, reach / length);
        double shrink = share * (2 - share);
        double[] near = MathArrays.scale(shrink, z);
        double[] bent = bend.operate(near);
        double[] rise = plus(slope, 1, bent);
        double inward = share == 1 ? 0 : (share * share - shrink) * dot(rise, z) / (length * length);
        double[] added = standardise.preMultiply(plus(MathArrays.scale(shrink, rise), inward, z));
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] += added[i];
        }
        return dot(near, plus(slope, 0.5, bent));
    }
}
