package org.sojourn.engine.markov;

/** The forward algorithm over one path at a time, with its hand-written adjoint. The hot loop; for one thread. */
final class ForwardPass {
    private final PathTable paths;
    private final Tables tables;

    /** For each term of the path, the state vector after it. */
    private final double[] trail;

    private final double[] back;
    private final double[] weighted;

    ForwardPass(PathTable paths, Tables tables) {
        this.paths = paths;
        this.tables = tables;
        trail = new double[paths.longest * tables.width];
        back = new double[tables.width];
        weighted = new double[tables.width];
    }

    double probability(int path) {
        int first = paths.starts[path];
        int end = paths.starts[path + 1];
        // A literal width lets the compiler unroll the loops over states, in the same general code.
        return switch (tables.width) {
            case 2 -> forward(2, first, end);
            case 3 -> forward(3, first, end);
            case 4 -> forward(4, first, end);
            default -> forward(tables.width, first, end);
        };
    }

    /** Adds {@code seed} times the derivatives of the last {@link #probability} to the tables' adjoints. */
    void addAdjoints(int path, double seed) {
        int first = paths.starts[path];
        int end = paths.starts[path + 1];
        switch (tables.width) {
            case 2 -> backward(2, first, end, seed);
            case 3 -> backward(3, first, end, seed);
            case 4 -> backward(4, first, end, seed);
            default -> backward(tables.width, first, end, seed);
        }
    }

    private double forward(int n, int first, int end) {
        int[] offsets = paths.offsets;
        double[] matrices = tables.matrices;
        double[] vectors = tables.vectors;
        double[] states = trail;
        for (int i = 0; i < n; i++) {
            states[i] = vectors[offsets[first] + i];
        }
        int at = 0;
        for (int term = first + 1; term < end; term += 2, at += 2 * n) {
            int matrix = offsets[term];
            int vector = offsets[term + 1];
            for (int j = 0; j < n; j++) {
                double sum = 0;
                for (int i = 0; i < n; i++) {
                    sum += states[at + i] * matrices[matrix + i * n + j];
                }
                states[at + n + j] = sum;
                states[at + 2 * n + j] = sum * vectors[vector + j];
            }
        }
        double total = 0;
        for (int i = 0; i < n; i++) {
            total += states[at + i];
        }
        return total;
    }

    private void backward(int n, int first, int end, double seed) {
        int[] offsets = paths.offsets;
        double[] matrices = tables.matrices;
        double[] matrixAdjoints = tables.matrixAdjoints;
        double[] vectorAdjoints = tables.vectorAdjoints;
        for (int i = 0; i < n; i++) {
            back[i] = seed;
        }
        for (int term = end - 2; term > first; term -= 2) {
            int at = (term - first - 1) * n;
            int matrix = offsets[term];
            int vector = offsets[term + 1];
            for (int j = 0; j < n; j++) {
                vectorAdjoints[vector + j] += back[j] * trail[at + n + j];
                weighted[j] = back[j] * tables.vectors[vector + j];
            }
            for (int i = 0; i < n; i++) {
                double sum = 0;
                for (int j = 0; j < n; j++) {
                    matrixAdjoints[matrix + i * n + j] += trail[at + i] * weighted[j];
                    sum += matrices[matrix + i * n + j] * weighted[j];
                }
                back[i] = sum;
            }
        }
        for (int i = 0; i < n; i++) {
            vectorAdjoints[offsets[first] + i] += back[i];
        }
    }
}
