package org.sojourn.engine.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures are from R's posterior 1.4.0, on the same series. */
class ConvergenceTest {
    /** Four autoregressive chains, each shifted from the last, on Park and Miller's generator so that R can repeat them. */
    static double[] series(int length, double memory, double shift) {
        double[] draws = new double[4 * length];
        long state = 1;
        double x = 0;
        for (int i = 0; i < draws.length; i++) {
            state = state * 16_807 % 2_147_483_647;
            x = memory * x - Math.log(state / 2_147_483_647.0);
            int chain = i / length;
            draws[i] = x + shift * chain;
        }
        return draws;
    }

    @ParameterizedTest
    @CsvSource({
        "500, 0, 0, 1.0004390858, 1924.849718, 1929.882010",
        "1000, 0.9, 0, 1.0286016663, 216.064118, 383.528966",
        "333, 0.5, 0.4, 1.1167333878, 26.043395, 58.487001",
        "400, -0.5, 0, 0.9994899037, 5126.591972, 1548.809236"
    })
    void agreesWithPosterior(int length, double memory, double shift, double rhat, double bulk, double tail) {
        Convergence found = Convergence.of(series(length, memory, shift), 4);
        assertThat(found.rhat()).isCloseTo(rhat, within(1e-8));
        assertThat(found.essBulk()).isCloseTo(bulk, within(1e-4));
        assertThat(found.essTail()).isCloseTo(tail, within(1e-4));
    }

    @Test
    void chainsThatNeverMoveHaveNotConverged() {
        assertThat(Convergence.of(new double[400], 4).meets(1, 1)).isFalse();
    }
}
