package org.sojourn.engine.sampler;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.correlation.Covariance;

/** Improves a metric from a window of warm-up draws. */
final class MetricWindow {
    private final List<double[]> positions = new ArrayList<>();

    void observe(Point point) {
        positions.add(point.position);
    }

    /** The old metric counts for as many draws as a dense covariance needs to be of use, so short windows do no harm. */
    Metric improve(Metric old) {
        RealMatrix before = old.covariance();
        RealMatrix seen = new Covariance(positions.toArray(double[][]::new)).getCovarianceMatrix();
        double share = positions.size() / (positions.size() + 10.0 + 3 * before.getRowDimension());
        return Metric.of(seen.scalarMultiply(share).add(before.scalarMultiply(1 - share)))
                .orElse(old);
    }
}
