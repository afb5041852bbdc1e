package org.sojourn.estimand;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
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
        json.put("sound", fit.getOutcome() == FitOutcome.SOUND);
        json.put("outcome", word(fit.getOutcome()));
        json.put("reason", fit.getReason().isEmpty() ? null : fit.getReason());
        return traced(json, fit);
    }

    private static Map<String, @Nullable Object> traced(Map<String, @Nullable Object> json, FitInfo fit) {
        var snapshot = new LinkedHashMap<String, @Nullable Object>();
        snapshot.put("number", fit.getSnapshot().getNumber());
        snapshot.put("digest", fit.getSnapshot().getDigest());
        snapshot.put("people", fit.getSnapshot().getPeople());
        snapshot.put("settings_version", fit.getSnapshot().getSettingsVersion());
        snapshot.put("complete_to", fit.getSnapshot().getCompleteTo());
        var provenance = new LinkedHashMap<String, @Nullable Object>();
        provenance.put("software", fit.getSoftware());
        provenance.put("seed", fit.getAnalysis().getSeed());
        provenance.put("model_text", fit.getAnalysis().getModelText());
        provenance.put("fit", fit.getId());
        provenance.put("started_from", fit.getStartedFrom().isEmpty() ? null : fit.getStartedFrom());
        provenance.put("started_at", fit.getStartedAt());
        provenance.put("finished_at", fit.getFinishedAt());
        json.put("snapshot", snapshot);
        json.put("provenance", provenance);
        return json;
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
