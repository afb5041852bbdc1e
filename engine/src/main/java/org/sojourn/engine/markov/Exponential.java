package org.sojourn.engine.markov;

/**
 * exp(Q t) for a matrix of transition rates, and its adjoint. For one thread.
 *
 * <p>With λ the fastest exit rate and h = t / 2^s so small that λh ≤ 1/4, exp(Q h) = exp(−λh) Σ ((Q + λI) h)^k / k!,
 * which is then squared s times. Every term is non-negative and no rate is subtracted from another's exponential, so
 * small probabilities keep their relative accuracy whether rates are equal or far apart. Each squaring rescales the
 * rows so that, with what has leaked out of the matrix, they sum to 1; otherwise rounding would double each time.
 */
final class Exponential {
    private static final double STEP = 0.25;

    private final int n;
    private final int size;
    private final double[] shifted;
    private final double[] direction;
    private final double[] value;
    private final double[] slope;
    private final double[] product;
    private final double[] other;
    private final double[] leaked;
    private final double[] leakedNext;

    Exponential(int n) {
        this.n = n;
        size = n * n;
        shifted = new double[size];
        direction = new double[size];
        value = new double[size];
        slope = new double[size];
        product = new double[size];
        other = new double[size];
        leaked = new double[n];
        leakedNext = new double[n];
    }

    /** Writes exp(Q t) into {@code out}; {@code leak} is each state's rate into states that the matrix leaves out. */
    void compute(double[] q, double[] leak, double t, double[] out, int at) {
        run(q, leak, t, false);
        System.arraycopy(value, 0, out, at, size);
    }

    /**
     * Adds to {@code adjointQ} the gradient in Q of ⟨G, exp(Q t)⟩, with G at {@code at} in {@code adjoints}. That is
     * the transpose of the derivative of exp(Q t) in the direction Gᵀ.
     */
    void addAdjoint(double[] q, double[] leak, double t, double[] adjoints, int at, double[] adjointQ) {
        for (int i = 0; i < size; i++) {
            direction[i] = adjoints[at + (i % n) * n + i / n];
        }
        run(q, leak, t, true);
        for (int i = 0; i < size; i++) {
            adjointQ[i] += slope[(i % n) * n + i / n];
        }
    }

    private void run(double[] q, double[] leak, double t, boolean withSlope) {
        double fastest = 0;
        for (int i = 0; i < n; i++) {
            fastest = Math.max(fastest, -q[i * n + i]);
        }
        int squarings = fastest * t <= STEP ? 0 : Math.getExponent(fastest * t / STEP) + 1;
        series(q, leak, fastest, Math.scalb(t, -squarings), withSlope);
        for (int s = 0; s < squarings; s++) {
            square(withSlope);
        }
    }

    /** Horner's rule, on the matrix extended by one absorbing state that collects the leak. */
    private void series(double[] q, double[] leak, double fastest, double h, boolean withSlope) {
        for (int i = 0; i < size; i++) {
            shifted[i] = q[i] * h;
            value[i] = 0;
            slope[i] = 0;
        }
        for (int i = 0; i < n; i++) {
            shifted[i * n + i] += fastest * h;
            value[i * n + i] = 1;
            leaked[i] = 0;
        }
        double sink = 1;
        for (int k = terms(fastest * h); k >= 1; k--) {
            double share = 1.0 / k;
            if (withSlope) {
                Matrices.multiply(n, shifted, 0, slope, 0, product, 0);
                Matrices.multiply(n, direction, 0, value, 0, other, 0);
                for (int i = 0; i < size; i++) {
                    slope[i] = (product[i] + h * other[i]) * share;
                }
            }
            Matrices.multiply(n, shifted, 0, value, 0, product, 0);
            times(shifted, leaked, leakedNext);
            for (int i = 0; i < size; i++) {
                value[i] = product[i] * share;
            }
            for (int i = 0; i < n; i++) {
                value[i * n + i] += 1;
                leaked[i] = (leakedNext[i] + leak[i] * h * sink) * share;
            }
            sink = 1 + fastest * h * sink * share;
        }
        double decay = Math.exp(-fastest * h);
        for (int i = 0; i < size; i++) {
            value[i] *= decay;
            slope[i] *= decay;
        }
        for (int i = 0; i < n; i++) {
            leaked[i] *= decay;
        }
    }

    /** An entry that takes n jumps to reach starts at the n-th term, so that many are added to the usual number. */
    private int terms(double norm) {
        int terms = 0;
        for (double term = 1; term > 1e-17; term *= norm / terms) {
            terms++;
        }
        return terms + n;
    }

    private void square(boolean withSlope) {
        if (withSlope) {
            Matrices.multiply(n, value, 0, slope, 0, product, 0);
            Matrices.multiply(n, slope, 0, value, 0, other, 0);
            for (int i = 0; i < size; i++) {
                slope[i] = product[i] + other[i];
            }
        }
        times(value, leaked, leakedNext);
        Matrices.multiply(n, value, 0, value, 0, product, 0);
        for (int i = 0; i < n; i++) {
            double gone = leaked[i] + leakedNext[i];
            double total = gone;
            for (int j = 0; j < n; j++) {
                total += product[i * n + j];
            }
            leaked[i] = gone / total;
            for (int j = 0; j < n; j++) {
                value[i * n + j] = product[i * n + j] / total;
            }
        }
    }

    private void times(double[] matrix, double[] vector, double[] out) {
        for (int i = 0; i < n; i++) {
            double sum = 0;
            for (int j = 0; j < n; j++) {
                sum += matrix[i * n + j] * vector[j];
            }
            out[i] = sum;
        }
    }
}
