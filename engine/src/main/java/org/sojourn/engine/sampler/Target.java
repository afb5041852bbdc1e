package org.sojourn.engine.sampler;

/** A density to sample from, over unbounded coordinates. An instance serves one thread. */
public interface Target {
    /** The log density up to a constant, with its gradient. Anything that is not finite counts as no density. */
    double logDensity(double[] position, double[] gradient);

    /** The same without the gradient, where that is cheaper. */
    default double logDensity(double[] position) {
        return logDensity(position, new double[position.length]);
    }

    /** The quantities to keep of a draw, on which convergence is judged. */
    default double[] report(double[] position) {
        return position.clone();
    }
}
