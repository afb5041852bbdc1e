package org.sojourn.engine.fit;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.input.Json;

/**
 * What a fit tells its user.
 *
 * @param sound false if the numbers must not be relied on; the warnings then say why
 * @param extras further fields of the JSON
 */
public record Result(
        String model,
        String method,
        long people,
        double logLikelihood,
        boolean sound,
        Map<String, Summary> parameters,
        Map<String, Summary> estimands,
        Map<String, @Nullable Object> checks,
        List<String> warnings,
        Map<String, @Nullable Object> extras) {
    /** The extra that holds the options of the scenario that is typical of the data. */
    public static final String USUAL_SCHEDULE = "usual_schedule";

    private static final Set<String> FIELDS = Set.of(
            "model", "method", "people", "log_likelihood", "sound", "parameters", "estimands", "checks", "warnings");

    /** Reads back what {@link #toJson} gave. */
    public static Result fromJson(Map<String, @Nullable Object> json) {
        var extras = new LinkedHashMap<>(json);
        extras.keySet().removeAll(FIELDS);
        return new Result(
                String.valueOf(json.get("model")),
                String.valueOf(json.get("method")),
                (long) Json.toDouble(json.get("people")),
                Json.toDouble(json.get("log_likelihood")),
                Objects.equals(json.get("sound"), true),
                summaries(json.get("parameters")),
                summaries(json.get("estimands")),
                Json.toMap(json.get("checks")),
                ((List<?>) requireNonNull(json.get("warnings")))
                        .stream().map(String::valueOf).toList(),
                extras);
    }

    private static Map<String, Summary> summaries(@Nullable Object json) {
        var summaries = new LinkedHashMap<String, Summary>();
        Json.toMap(json).forEach((name, summary) -> summaries.put(name, Summary.fromJson(Json.toMap(summary))));
        return summaries;
    }

    Result with(Map<String, Summary> estimated, Map<String, Summary> derived, List<String> said) {
        return new Result(model, method, people, logLikelihood, sound, estimated, derived, checks, said, extras);
    }

    public Result with(String name, Object extra) {
        var more = new LinkedHashMap<>(extras);
        more.put(name, extra);
        return new Result(model, method, people, logLikelihood, sound, parameters, estimands, checks, warnings, more);
    }

    /** As plain maps, lists, numbers and text, in a map that the caller may add to. */
    public Map<String, @Nullable Object> toJson() {
        var json = new LinkedHashMap<String, @Nullable Object>();
        json.put("model", model);
        json.put("method", method);
        json.put("people", people);
        json.put("log_likelihood", Json.number(logLikelihood));
        json.put("sound", sound);
        json.put("parameters", Summary.toJson(parameters));
        json.put("estimands", Summary.toJson(estimands));
        json.put("checks", checks);
        json.put("warnings", warnings);
        json.putAll(extras);
        return json;
    }

    public Result withWarningsFirst(List<String> more) {
        return with(
                parameters,
                estimands,
                Stream.concat(more.stream(), warnings.stream()).toList());
    }
}
