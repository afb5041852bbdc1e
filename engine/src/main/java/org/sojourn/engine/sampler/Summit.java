package org.sojourn.engine.sampler;

import java.util.Optional;
import org.apache.commons.math3.linear.RealMatrix;

/** A local maximum, with the search's estimate of the inverse curvature there. */
public final class Summit {
    private final Point point;
    private final RealMatrix covariance;

    private Summit(Point point, RealMatrix covariance) {
        this.point = point;
        this.covariance = covariance;
    }

    /** Climbs until steps gain less than {@code smallestGain}; empty if the target is not finite at the start. */
    public static Optional<Summit> climb(Target target, double[] start, RealMatrix guess, double smallestGain) {
        return Optional.of(new Point(target, start)).filter(Point::isPossible).map(from -> {
            var search = new ModeSearch(target, from, guess, smallestGain, Workers::stopIfCancelled);
            return new Summit(search.mode(), search.covariance());
        });
    }

    /** The same with the curvature measured, if it can be. */
    public Summit measured(Target target) {
        return Metric.of(covariance)
                .map(rough -> new Summit(
                        point,
                        new ModeSearch(target, point, covariance, Double.MAX_VALUE, Workers::stopIfCancelled)
                                .curvature(rough)
                                .covariance()))
                .orElse(this);
    }

    /** Another position of about the same height and curvature. */
    public Summit movedTo(Target target, double[] position) {
        var moved = new Point(target, position);
        return moved.isPossible() ? new Summit(moved, covariance) : this;
    }

    public double[] position() {
        return point.position.clone();
    }

    public double height() {
        return point.logDensity;
    }

    public RealMatrix covariance() {
        return covariance.copy();
    }
}
