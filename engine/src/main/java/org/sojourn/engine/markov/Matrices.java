package org.sojourn.engine.markov;

/** Products of small square matrices that lie row by row inside flat arrays. */
final class Matrices {
    private Matrices() {}

    /** c = a b; {@code c} must not overlap the others. */
    static void multiply(int n, double[] a, int atA, double[] b, int atB, double[] c, int atC) {
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                double sum = 0;
                for (int k = 0; k < n; k++) {
                    sum += a[atA + i * n + k] * b[atB + k * n + j];
                }
                c[atC + i * n + j] = sum;
            }
        }
    }

    /** For c = a b, with all three in {@code values}: carries the adjoint of c back to those of a and b. */
    static void multiplyBack(int n, double[] values, double[] adjoints, int atA, int atB, int atC) {
        for (int i = 0; i < n; i++) {
            for (int k = 0; k < n; k++) {
                double left = values[atA + i * n + k];
                double sum = 0;
                for (int j = 0; j < n; j++) {
                    double adjoint = adjoints[atC + i * n + j];
                    sum += adjoint * values[atB + k * n + j];
                    adjoints[atB + k * n + j] += left * adjoint;
                }
                adjoints[atA + i * n + k] += sum;
            }
        }
    }
}
