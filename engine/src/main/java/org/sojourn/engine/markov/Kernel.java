package org.sojourn.engine.markov;

import java.util.Arrays;

/** Takes the lanes of a block over one step. A state vector is an array of lanes for each state. */
interface Kernel {
    /** Overwrites {@code to} with each lane's vector times its matrix. */
    void forward(int[] offsets, double[] matrices, double[][] from, double[][] to);

    /** Adds to the adjoints of the matrices, and overwrites {@code before} with the adjoint of {@code from}. */
    void backward(
            int[] offsets, double[] matrices, double[] adjoints, double[][] from, double[][] after, double[][] before);

    static Kernel of(Shape shape) {
        return shape.isThreeOneWay ? new ThreeOneWay() : new General(shape);
    }

    /** For any shape: one pass over the lanes for each entry. */
    record General(Shape shape) implements Kernel {
        @Override
        public void forward(int[] offsets, double[] matrices, double[][] from, double[][] to) {
            clear(to, offsets.length);
            for (int e = 0; e < shape.size; e++) {
                double[] in = from[shape.rows[e]];
                double[] out = to[shape.columns[e]];
                for (int lane = 0; lane < offsets.length; lane++) {
                    out[lane] += in[lane] * matrices[offsets[lane] + e];
                }
            }
        }

        @Override
        public void backward(
                int[] offsets,
                double[] matrices,
                double[] adjoints,
                double[][] from,
                double[][] after,
                double[][] before) {
            clear(before, offsets.length);
            for (int e = 0; e < shape.size; e++) {
                double[] in = from[shape.rows[e]];
                double[] back = after[shape.columns[e]];
                double[] out = before[shape.rows[e]];
                for (int lane = 0; lane < offsets.length; lane++) {
                    int at = offsets[lane] + e;
                    adjoints[at] += in[lane] * back[lane];
                    out[lane] += matrices[at] * back[lane];
                }
            }
        }

        private static void clear(double[][] states, int lanes) {
            for (double[] state : states) {
                Arrays.fill(state, 0, lanes, 0);
            }
        }
    }

    /** For three hidden states that only move forwards, which most models have: one pass in all. */
    record ThreeOneWay() implements Kernel {
        @Override
        public void forward(int[] offsets, double[] matrices, double[][] from, double[][] to) {
            double[] a = from[0];
            double[] b = from[1];
            double[] c = from[2];
            double[] first = to[0];
            double[] second = to[1];
            double[] third = to[2];
            for (int lane = 0; lane < offsets.length; lane++) {
                int at = offsets[lane];
                double x = a[lane];
                double y = b[lane];
                third[lane] = x * matrices[at + 2] + y * matrices[at + 4] + c[lane] * matrices[at + 5];
                second[lane] = x * matrices[at + 1] + y * matrices[at + 3];
                first[lane] = x * matrices[at];
            }
        }

        @Override
        public void backward(
                int[] offsets,
                double[] matrices,
                double[] adjoints,
                double[][] from,
                double[][] after,
                double[][] before) {
            for (int lane = 0; lane < offsets.length; lane++) {
                int at = offsets[lane];
                double x = from[0][lane];
                double y = from[1][lane];
                double first = after[0][lane];
                double second = after[1][lane];
                double third = after[2][lane];
                adjoints[at + 5] += from[2][lane] * third;
                adjoints[at + 4] += y * third;
                adjoints[at + 3] += y * second;
                adjoints[at + 2] += x * third;
                adjoints[at + 1] += x * second;
                adjoints[at] += x * first;
                before[0][lane] = matrices[at] * first + matrices[at + 1] * second + matrices[at + 2] * third;
                before[1][lane] = matrices[at + 3] * second + matrices[at + 4] * third;
                before[2][lane] = matrices[at + 5] * third;
            }
        }
    }
}
