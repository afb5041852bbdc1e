package org.sojourn.engine.sampler;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Where a sampler stands and how it moves: what a later run on similar data can start from. */
public final class Tuning {
    private final double[] position;
    private final Metric metric;
    private final double stepSize;

    Tuning(double[] position, Metric metric, double stepSize) {
        this.position = position;
        this.metric = metric;
        this.stepSize = stepSize;
    }

    /** From stored {@link #position}, {@link #covariance} and {@link #stepSize}; empty if they do not go together. */
    public static Optional<Tuning> restore(List<Double> position, List<Double> covariance, double stepSize) {
        int size = position.size();
        if (size == 0 || covariance.size() != size * size || !(stepSize > 0)) {
            return Optional.empty();
        }
        RealMatrix matrix = MatrixUtils.createRealMatrix(size, size);
        IntStream.range(0, size * size).forEach(i -> matrix.setEntry(i / size, i % size, covariance.get(i)));
        return Metric.of(matrix)
                .map(metric -> new Tuning(
                        position.stream().mapToDouble(Double::doubleValue).toArray(), metric, stepSize));
    }

    public List<Double> position() {
        return Arrays.stream(position).boxed().toList();
    }

    /** The metric, row by row. */
    public List<Double> covariance() {
        return Arrays.stream(metric.covariance().getData())
                .flatMapToDouble(Arrays::stream)
                .boxed()
                .toList();
    }

    public double stepSize() {
        return stepSize;
    }

    /** The same position with the metric of an earlier run, if there is one. */
    Tuning tunedAs(Optional<Tuning> earlier) {
        return earlier.map(tuning -> new Tuning(position, tuning.metric, tuning.stepSize))
                .orElse(this);
    }

    double[] coordinates() {
        return position;
    }

    Metric metric() {
        return metric;
    }
}
