package org.sojourn.engine.sampler;

/** A position with its log density and gradient. Its arrays are never changed. */
final class Point {
    final double[] position;
    final double[] gradient;
    final double logDensity;

    Point(Target target, double[] position) {
        this.position = position;
        gradient = new double[position.length];
        double value = target.logDensity(position, gradient);
        logDensity = Double.isFinite(value + Vectors.dot(gradient, gradient)) ? value : Double.NEGATIVE_INFINITY;
    }

    boolean isPossible() {
        return logDensity > Double.NEGATIVE_INFINITY;
    }
}
