package org.sojourn.engine.projection;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sojourn.engine.fit.Summary;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.outlook.Forecaster;
import org.sojourn.engine.outlook.Outlook;
import org.sojourn.engine.outlook.Timeline;
import org.sojourn.engine.sampler.Workers;

/** The chance of hidden disease now, and the longest wait that keeps the chance of surfacing under a limit. */
final class NextScreen {
    private static final double LONGEST = 30;

    private NextScreen() {}

    static Map<String, Summary> of(
            Model model,
            Scenario scenario,
            double limit,
            List<double[]> draws,
            Workers workers,
            List<String> warnings) {
        double age = scenario.person().age();
        var timeline = new Timeline(
                age,
                new double[0],
                List.of(),
                scenario.mortality().survival(),
                Math.min(age + LONGEST, scenario.mortality().end()));
        List<double[]> rows = workers.map(
                draws,
                () -> {
                    Forecaster forecaster = scenario.forecaster(model, timeline);
                    return values -> {
                        Outlook outlook = forecaster.at(values);
                        return new double[] {outlook.preclinical, wait(outlook, timeline, limit)};
                    };
                },
                () -> {});
        if (rows.stream().anyMatch(row -> row[1] == LONGEST)) {
            warnings.add(
                    "At some values the chance of a cancer stays under the limit for 30 years or for life; `longest_wait` counts these as 30.");
        }
        var summaries = new LinkedHashMap<String, Summary>();
        summaries.put("preclinical_now", Summary.over(rows, 0));
        summaries.put("longest_wait", Summary.over(rows, 1));
        return summaries;
    }

    private static double wait(Outlook outlook, Timeline timeline, double limit) {
        double left = limit;
        for (int cell = 0; cell < timeline.cells(); cell++) {
            double chance = outlook.missed[cell] * timeline.aliveWithin[cell];
            if (chance > left) {
                return timeline.edges[cell]
                        - timeline.edges[0]
                        + left / chance * (timeline.edges[cell + 1] - timeline.edges[cell]);
            }
            left -= chance;
        }
        return LONGEST;
    }
}
