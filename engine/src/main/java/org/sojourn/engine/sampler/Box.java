package org.sojourn.engine.sampler;

import org.apache.commons.rng.UniformRandomProvider;

/** The region in which searches for a mode start. */
public final class Box {
    private final double[] centre;
    private final double[] spread;

    /** @param spread the half-width in each coordinate */
    public Box(double[] centre, double[] spread) {
        this.centre = centre.clone();
        this.spread = spread.clone();
    }

    double[] spread() {
        return spread;
    }

    double[] draw(UniformRandomProvider random, double scale) {
        double[] position = new double[centre.length];
        for (int i = 0; i < position.length; i++) {
            position[i] = centre[i] + scale * spread[i] * random.nextDouble(-1, 1);
        }
        return position;
    }
}
