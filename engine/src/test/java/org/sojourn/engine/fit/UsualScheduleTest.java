package org.sojourn.engine.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.sojourn.engine.Examples;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.likelihood.Evidence;
import org.sojourn.engine.model.Model;

class UsualScheduleTest {
    private static final Model MODEL = Examples.model(Examples.THREE_STATE);

    private static Map<String, Object> usual(Dataset data) {
        return UsualSchedule.of(new Evidence(MODEL, data), Map.of());
    }

    @Test
    void itIsTheTrialsOwnSchedule() {
        assertThat(usual(Examples.NLST)).isEqualTo(Map.of("age", 61.0, "every", 1.0, "until", 63.0, "set", Map.of()));
    }

    /** Entry is from 50 to 68, so the lower quartile lies where rounding could go either way. */
    @Test
    void theOrderOfThePeopleDoesNotMoveIt() {
        Dataset cohort = Examples.cohort(MODEL, new double[] {0.01, 0.4, 0.8}, 20_000, 1);
        var people = new ArrayList<>(cohort.histories());
        for (int seed = 0; seed < 20; seed++) {
            Collections.shuffle(people, new Random(seed));
            assertThat(usual(Examples.histories(people))).isEqualTo(usual(cohort));
        }
    }
}
