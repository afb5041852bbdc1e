package org.sojourn.engine.fit;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.sojourn.engine.markov.MeanSojourn;
import org.sojourn.engine.model.Derived;
import org.sojourn.engine.model.Model;

/** The quantities that a fit reports besides its parameters. Each supplier makes an instance for one thread. */
final class Estimands {
    private Estimands() {}

    /** Those that follow from the values alone. */
    static List<Supplier<Derived>> ofModel(Model model, Map<String, Double> typical) {
        return model.mstFrom().isPresent() ? List.of(() -> new MeanSojourn(model, typical)) : List.of();
    }

    static boolean isSojournTime(String name) {
        return name.equals("mst") || name.startsWith("mst[");
    }
}
