package org.sojourn.estimand;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.fit.Result;
import org.sojourn.engine.fit.Summary;
import org.sojourn.engine.input.Json;
import org.sojourn.schemas.avro.Estimate;
import org.sojourn.schemas.avro.FitInfo;
import org.sojourn.schemas.avro.FitOutcome;
import org.sojourn.schemas.avro.Snapshot;

/** The JSON that the estimand routes give. */
final class Documents {
    private Documents() {}

    static Map<String, @Nullable Object> status(Standing standing) {
        var json = new LinkedHashMap<String, @Nullable Object>();
        json.put("analysis", standing.analysis().getName());
        json.put("method", standing.analysis().getMethod());
        json.put("model_text", standing.analysis().getModelText());
        json.put(
                "fit",
                standing.shown().map(estimate -> estimate.getFit().getId()).orElse(null));
        json.put("fits", standing.history().size());
        json.put(
                "progress",
                standing.progress()
                        .filter(latest -> standing.state() == Standing.State.FITTING)
                        .filter(latest -> standing.lastFit()
                                .map(last -> latest.getStartedAt().isAfter(last.getStartedAt()))
                                .orElse(true))
                        .map(latest -> Map.of(
                                "stage",
                                latest.getStage(),
                                "snapshot",
                                latest.getSnapshot(),
                                "started_at",
                                latest.getStartedAt()))
                        .orElse(null));
        json.put("state", word(standing.state()));
        json.put("reason", standing.reason().isEmpty() ? null : standing.reason());
        json.put("newest_snapshot", standing.snapshot().map(Snapshot::getNumber).orElse(null));
        json.put(
                "last_fitted_snapshot",
                standing.lastFit().map(fit -> fit.getSnapshot().getNumber()).orElse(null));
        json.put(
                "last_outcome",
                standing.lastFit().map(fit -> word(fit.getOutcome())).orElse(null));
        return json;
    }

    static Optional<Map<String, @Nullable Object>> latest(Standing standing) {
        return standing.result().map(result -> {
            Map<String, @Nullable Object> json =
                    traced(result.toJson(), standing.shown().orElseThrow().getFit());
            json.put("stale", standing.state() != Standing.State.CURRENT);
            json.put("status", status(standing));
            return json;
        });
    }

    /** A fit that failed or waited has no numbers, only its outcome and reason. */
    static Map<String, @Nullable Object> past(Estimate estimate) {
        FitInfo fit = estimate.getFit();
        Map<String, @Nullable Object> json = estimate.getFigures() == null
                ? new LinkedHashMap<>()
                : Records.result(fit, estimate.getFigures()).toJson();
        json.remove("curves");
        json.put("sound", fit.getOutcome() == FitOutcome.SOUND);
        json.put("outcome", word(fit.getOutcome()));
        json.put("reason", fit.getReason().isEmpty() ? null : fit.getReason());
        return traced(json, fit);
    }

    static Map<String, @Nullable Object> traced(Map<String, @Nullable Object> json, FitInfo fit) {
        var snapshot = new LinkedHashMap<String, @Nullable Object>();
        snapshot.put("number", fit.getSnapshot().getNumber());
        snapshot.put("digest", fit.getSnapshot().getDigest());
        snapshot.put("people", fit.getSnapshot().getPeople());
        snapshot.put("settings_version", fit.getSnapshot().getSettingsVersion());
        snapshot.put("complete_to", Objects.toString(fit.getSnapshot().getCompleteTo(), null));
        var provenance = new LinkedHashMap<String, @Nullable Object>();
        provenance.put("software", fit.getSoftware());
        provenance.put("seed", fit.getAnalysis().getSeed());
        provenance.put("model_text", fit.getAnalysis().getModelText());
        provenance.put("fit", fit.getId());
        provenance.put("started_from", fit.getStartedFrom().isEmpty() ? null : fit.getStartedFrom());
        provenance.put("started_at", fit.getStartedAt().toString());
        provenance.put("finished_at", fit.getFinishedAt().toString());
        json.put("snapshot", snapshot);
        json.put("provenance", provenance);
        return json;
    }

    /** The estimands of a result's first scenario. */
    static Map<String, @Nullable Object> headline(Result result) {
        return Json.toMap(result.extras().get("projections")).values().stream()
                .limit(1)
                .map(first -> Json.toMap(Json.toMap(first).get("estimands")))
                .findFirst()
                .orElse(Map.of());
    }

    /** Just the estimates of each sound fit, which is all that a chart of their course needs. */
    static List<Map<String, @Nullable Object>> course(Standing standing) {
        return standing.history().stream()
                .filter(estimate -> estimate.getFit().getOutcome() == FitOutcome.SOUND)
                .map(estimate -> {
                    Result result = Records.result(estimate.getFit(), estimate.getFigures());
                    Map<String, @Nullable Object> quantities = new LinkedHashMap<>(Summary.toJson(result.estimands()));
                    quantities.putAll(Summary.toJson(result.parameters()));
                    headline(result).forEach((name, summary) -> {
                        if (!name.contains("[")) {
                            quantities.put(name, summary);
                        }
                    });
                    Map<String, @Nullable Object> json =
                            traced(new LinkedHashMap<>(Map.of("quantities", quantities)), estimate.getFit());
                    json.put(
                            "provenance",
                            Map.of(
                                    "finished_at",
                                    estimate.getFit().getFinishedAt().toString()));
                    return json;
                })
                .toList();
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
