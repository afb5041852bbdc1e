package org.sojourn.engine.likelihood;

import java.util.List;
import org.sojourn.engine.history.History;
import org.sojourn.engine.model.Model;

/** A history within its model's follow-up limits, standing for so many people. */
record Weighted(History history, double people) {
    static List<Weighted> everyone(Model model, List<History> histories) {
        return histories.stream()
                .map(history -> new Weighted(model.followUp().limit(history), 1))
                .toList();
    }
}
