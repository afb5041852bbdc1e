package org.sojourn.engine.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.correlation.Covariance;

/** Improves a metric from a window of warm-up draws. */
final class MetricWindow {
    /** In the estimate from gradients, the old metric counts for this many draws. */
    private static final double OLD_DRAWS = 4;

    private final List<Point> points = new ArrayList<>();

    void observe(Point point) {
        points.add(point);
    }

    private RealMatrix covariance(Function<Point, double[]> of) {
        return new Covariance(points.stream().map(of).toArray(double[][]::new)).getCovarianceMatrix();
    }

    /** The old metric counts for as many draws as a dense covariance needs to be of use, so short windows do no harm. */
    Metric improve(Metric old) {
        RealMatrix before = old.covariance();
        double share = points.size() / (points.size() + 10.0 + 3 * before.getRowDimension());
        return Metric.of(covariance(point -> point.position)
                        .scalarMultiply(share)
                        .add(before.scalarMultiply(1 - share)))
                .orElse(old);
    }

    /**
     * For an old metric that may be far off: the Σ with Σ G Σ = X, where X and G are the covariances of the positions
     * and of the gradients. For a normal target their sampling errors cancel, so far fewer draws are needed.
     */
    Metric replace(Metric old) {
        RealMatrix standardise = old.inverseRoot();
        RealMatrix known = MatrixUtils.createRealIdentityMatrix(standardise.getRowDimension())
                .scalarMultiply(OLD_DRAWS / points.size());
        RealMatrix positions =
                covariance(point -> standardise.operate(point.position)).add(known);
        RealMatrix gradients = covariance(point -> old.force(point.gradient)).add(known);
        return Metric.of(gradients)
                .flatMap(precision -> {
                    RealMatrix root = precision.root();
                    RealMatrix back =
                            old.root().multiply(precision.inverseRoot().transpose());
                    RealMatrix inner = root.transpose().multiply(positions).multiply(root);
                    var axes = new SingularValueDecomposition(inner);
                    RealMatrix half = back.multiply(axes.getU())
                            .multiply(MatrixUtils.createRealDiagonalMatrix(Arrays.stream(axes.getSingularValues())
                                    .map(value -> Math.pow(value, 0.25))
                                    .toArray()));
                    return Metric.of(half.multiply(half.transpose()));
                })
                .orElse(old);
    }
}
