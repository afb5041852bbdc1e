package org.sojourn.estimand;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.fit.Summary;
import org.sojourn.engine.input.Json;
import org.sojourn.schemas.avro.Estimate;
import org.sojourn.schemas.avro.FitOutcome;

/** Shows as metrics each analysis's standing estimates, their age, and how its last fit went. */
final class EstimateGauges {
    private static final List<String> PROJECTED = List.of("lead_time_mean", "overdiagnosis", "programme_sensitivity");
    private static final Map<String, String> SAMPLER = Map.of(
            "sojourn.fit.rhat",
            "max_rhat",
            "sojourn.fit.ess",
            "min_ess_bulk",
            "sojourn.fit.divergences",
            "divergences");

    private final Map<String, MultiGauge> gauges = new HashMap<>();

    EstimateGauges(MeterRegistry meters) {
        Map.of(
                        "sojourn.estimate.value", "The standing estimates and their 95 % intervals",
                        "sojourn.estimate.stale", "1 unless a sound fit of the newest data stands",
                        "sojourn.estimate.age.seconds", "The time since the standing estimate was fitted",
                        "sojourn.fit.failing", "1 if the last fit failed or cannot be trusted",
                        "sojourn.fit.rhat", "The largest R-hat of the last fit",
                        "sojourn.fit.ess", "The smallest bulk effective sample size of the last fit",
                        "sojourn.fit.divergences", "The divergent draws of the last fit")
                .forEach((name, description) -> gauges.put(
                        name, MultiGauge.builder(name).description(description).register(meters)));
    }

    private interface Sink {
        void put(String gauge, Tags tags, double value);
    }

    void show(List<Standing> standings) {
        var rows = new HashMap<String, List<MultiGauge.Row<?>>>();
        standings.forEach(standing -> show(
                standing,
                (gauge, tags, value) ->
                        rows.computeIfAbsent(gauge, added -> new ArrayList<>()).add(MultiGauge.Row.of(tags, value))));
        gauges.forEach((name, gauge) -> gauge.register(rows.getOrDefault(name, List.of()), true));
    }

    private static void show(Standing standing, Sink sink) {
        Tags tags = Tags.of(
                "programme",
                standing.analysis().getProgramme(),
                "analysis",
                standing.analysis().getName());
        sink.put("sojourn.estimate.stale", tags, standing.state() == Standing.State.CURRENT ? 0 : 1);
        sink.put(
                "sojourn.fit.failing",
                tags,
                standing.lastFit()
                                .filter(fit ->
                                        fit.getOutcome() == FitOutcome.FAILED || fit.getOutcome() == FitOutcome.UNSOUND)
                                .isPresent()
                        ? 1
                        : 0);
        standing.history().stream()
                .reduce((earlier, later) -> later)
                .map(Estimate::getFigures)
                .map(figures -> Json.toMap(Records.object(figures.getChecks()).get("sampler")))
                .ifPresent(sampler ->
                        SAMPLER.forEach((gauge, figure) -> sink.put(gauge, tags, Json.toDouble(sampler.get(figure)))));
        standing.shown()
                .ifPresent(estimate -> sink.put("sojourn.estimate.age.seconds", tags, (double)
                        Duration.between(estimate.getFit().getFinishedAt(), Instant.now())
                                .toSeconds()));
        standing.result().ifPresent(result -> {
            var quantities = new HashMap<String, @Nullable Object>(Summary.toJson(result.estimands()));
            quantities.putAll(Summary.toJson(result.parameters()));
            Map<String, @Nullable Object> projected = Documents.headline(result);
            PROJECTED.stream()
                    .filter(projected::containsKey)
                    .forEach(name -> quantities.put(name, projected.get(name)));
            quantities.forEach((name, summary) -> Stream.of("estimate", "lower", "upper")
                    .forEach(figure -> sink.put(
                            "sojourn.estimate.value",
                            tags.and("quantity", name, "figure", figure),
                            Json.toDouble(Json.toMap(summary).get(figure)))));
        });
    }
}
