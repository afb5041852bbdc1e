package org.sojourn.engine.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The figures are from R's loo 2.5.1 with r_eff = 1, on the same series from Park and Miller's generator. */
class PsisTest {
    @ParameterizedTest
    @CsvSource({
        "1000, 0.05, -1.0516606921, 0.0027946943, 0.2661232436",
        "1000, 0.5, -1.7363445403, 0.3309807719, 0.7385591266",
        "4000, 0.9, -3.4818055980, 1.8396460342, 1.2314226696",
        "100, 0.3, -1.4181029173, 0.1613886713, 0.6156163365"
    })
    void agreesWithLoo(int draws, double scale, double elpd, double effective, double k) {
        Psis found = Psis.of(LongStream.iterate(16_807, state -> state * 16_807 % 2_147_483_647)
                .limit(draws)
                .mapToDouble(state -> -1 + scale * Math.log(state / 2_147_483_647.0))
                .toArray());
        assertThat(found.leftOut()).isCloseTo(elpd, within(1e-8));
        assertThat(found.fitted() - found.leftOut()).isCloseTo(effective, within(1e-8));
        assertThat(found.paretoK()).isCloseTo(k, within(1e-8));
    }

    @Test
    void aConstantLikelihoodIsItsOwnAnswer() {
        assertThat(Psis.of(DoubleStream.generate(() -> -2).limit(100).toArray()).leftOut())
                .isEqualTo(-2);
    }
}
