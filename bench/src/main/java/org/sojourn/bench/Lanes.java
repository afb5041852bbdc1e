package org.sojourn.bench;

import java.util.Random;
import java.util.stream.Stream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * The engine's innermost loop, as it is and with the vector API: 360,000 steps of three states, each of which looks its
 * matrix up in a table of 3,000. The engine stays scalar for as long as that is faster.
 */
@State(Scope.Thread)
public class Lanes {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = 128;
    private static final int KINDS = 3000;

    private final Random random = new Random(1);
    private final double[] matrices = random.doubles(6 * KINDS).toArray();
    private final int[][] steps = Stream.generate(
                    () -> random.ints(LANES, 0, KINDS).map(kind -> 6 * kind).toArray())
            .limit(360_000 / LANES)
            .toArray(int[][]::new);
    private final double[] a = random.doubles(LANES).toArray();
    private final double[] b = random.doubles(LANES).toArray();
    private final double[] c = random.doubles(LANES).toArray();
    private final double[][] to = new double[3][LANES];

    @Benchmark
    public double[][] scalar() {
        double[] first = to[0];
        double[] second = to[1];
        double[] third = to[2];
        for (int[] offsets : steps) {
            for (int lane = 0; lane < LANES; lane++) {
                int at = offsets[lane];
                double x = a[lane];
                double y = b[lane];
                third[lane] = x * matrices[at + 2] + y * matrices[at + 4] + c[lane] * matrices[at + 5];
                second[lane] = x * matrices[at + 1] + y * matrices[at + 3];
                first[lane] = x * matrices[at];
            }
        }
        return to;
    }

    @Benchmark
    public double[][] vector() {
        for (int[] offsets : steps) {
            step(offsets);
        }
        return to;
    }

    private void step(int[] offsets) {
        for (int lane = 0; lane < LANES; lane += SPECIES.length()) {
            var x = DoubleVector.fromArray(SPECIES, a, lane);
            var y = DoubleVector.fromArray(SPECIES, b, lane);
            var z = DoubleVector.fromArray(SPECIES, c, lane);
            x.fma(entry(2, offsets, lane), y.fma(entry(4, offsets, lane), z.mul(entry(5, offsets, lane))))
                    .intoArray(to[2], lane);
            x.fma(entry(1, offsets, lane), y.mul(entry(3, offsets, lane))).intoArray(to[1], lane);
            x.mul(entry(0, offsets, lane)).intoArray(to[0], lane);
        }
    }

    private DoubleVector entry(int entry, int[] offsets, int lane) {
        return DoubleVector.fromArray(SPECIES, matrices, entry, offsets, lane);
    }
}
