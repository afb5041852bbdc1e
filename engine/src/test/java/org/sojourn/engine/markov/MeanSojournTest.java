package org.sojourn.engine.markov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.sojourn.engine.Examples;

class MeanSojournTest {
    @Test
    void addsUpTheStagesOnTheWayToSurfacing() {
        var mst = MeanSojourn.of(Examples.bundled("florence-five-state"), Map.of());
        assertThat(mst.names()).containsExactly("mst[<60]", "mst[60+]");
        assertThat(mst.at(new double[] {0.002, 0.002, 0.3, 0.1, 0.2, 0.1, 0.8, 0.5, 0.9, 0.9}))
                .containsExactly(new double[] {1 / 0.5 + 0.6 / 0.8, 1 / 0.2 + 0.5 / 0.5}, within(1e-12));
    }

    @Test
    void countsOnlyTheLesionsThatSurface() {
        var mst = MeanSojourn.of(Examples.model(Examples.TANGLED), Map.of());
        assertThat(mst.at(Examples.TANGLED_VALUES))
                .containsExactly(new double[] {1 / (0.2 + 0.15) + 1 / 0.5}, within(1e-12));
    }
}
