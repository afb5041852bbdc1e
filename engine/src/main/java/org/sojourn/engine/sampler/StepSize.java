package org.sojourn.engine.sampler;

/** Tunes the step size towards a mean acceptance by dual averaging (Hoffman and Gelman 2014, section 3.2). */
final class StepSize {
    private static final double SHRINKAGE = 0.1;
    private static final double DELAY = 10;
    private static final double FORGETTING = 0.75;

    private final double wanted;
    private final double logAnchor;
    private double shortfall;
    private double logCurrent;
    private double logAverage;
    private int seen;

    StepSize(double initial, double wantedAcceptance) {
        wanted = wantedAcceptance;
        logCurrent = Math.log(initial);
        logAverage = logCurrent;
        logAnchor = logCurrent;
    }

    double current() {
        return Math.exp(logCurrent);
    }

    /** The step size to keep once tuning ends. */
    double settled() {
        return Math.exp(logAverage);
    }

    void observe(double acceptance) {
        seen++;
        shortfall += (wanted - acceptance - shortfall) / (seen + DELAY);
        logCurrent = logAnchor - Math.sqrt(seen) / SHRINKAGE * shortfall;
        logAverage += Math.pow(seen, -FORGETTING) * (logCurrent - logAverage);
    }
}
