package org.sojourn.engine.path;

/** Σ weight × log(chance). Nearly all weights are 1, and those chances are multiplied together to save their logs. */
public final class LogSum {
    private static final double SMALL = 1e-100;

    private double sum;
    private double product = 1;

    public void add(double weight, double chance) {
        if (weight == 1 && chance > SMALL && chance < 2) {
            product *= chance;
            if (product < SMALL || product > 1 / SMALL) {
                sum += Math.log(product);
                product = 1;
            }
        } else if (weight != 0) {
            sum = chance >= Double.MIN_NORMAL ? sum + weight * Math.log(chance) : Double.NEGATIVE_INFINITY;
        }
    }

    /** −∞ if something with a weight had no chance. */
    public double value() {
        return sum + Math.log(product);
    }
}
