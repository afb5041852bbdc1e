package org.sojourn.estimand;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sojourn.schemas.avro.Estimate;

/** Shows each analysis's standing estimates as metrics, and whether they are stale. */
final class EstimateGauges {
    private final MultiGauge values;
    private final MultiGauge stale;

    EstimateGauges(MeterRegistry meters) {
        values = MultiGauge.builder("sojourn.estimate.value")
                .description("The standing estimates and their 95 % intervals")
                .register(meters);
        stale = MultiGauge.builder("sojourn.estimate.stale")
                .description("1 unless a sound fit of the newest data stands")
                .register(meters);
    }

    void show(List<Standing> standings) {
        var valueRows = new ArrayList<MultiGauge.Row<?>>();
        var staleRows = new ArrayList<MultiGauge.Row<?>>();
        for (Standing standing : standings) {
            Tags tags = Tags.of(
                    "programme",
                    standing.analysis().getProgramme(),
                    "analysis",
                    standing.analysis().getName());
            staleRows.add(MultiGauge.Row.of(tags, standing.state() == Standing.State.CURRENT ? 0 : 1));
            standing.shown().map(Estimate::getFigures).stream()
                    .flatMap(result -> Stream.concat(result.getEstimands().stream(), result.getParameters().stream()))
                    .forEach(each -> Map.of(
                                    "estimate", each.getEstimate(), "lower", each.getLower(), "upper", each.getUpper())
                            .forEach((figure, value) -> valueRows.add(
                                    MultiGauge.Row.of(tags.and("quantity", each.getName(), "figure", figure), value))));
        }
        values.register(valueRows, true);
        stale.register(staleRows, true);
    }
}
