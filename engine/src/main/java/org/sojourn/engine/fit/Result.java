package org.sojourn.engine.fit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.input.Decimals;
import org.sojourn.engine.markov.MeanSojourn;
import org.sojourn.engine.model.Model;

/**
 * What a fit tells its user.
 *
 * @param sound false if the numbers must not be relied on; the warnings then say why
 */
public record Result(
        String model,
        String method,
        long people,
        double logLikelihood,
        boolean sound,
        Map<String, Summary> parameters,
        Map<String, Summary> estimands,
        Map<String, Object> checks,
        List<String> warnings) {

    /** Derives each estimand draw by draw, and only then summarises. */
    public static Result of(Model model, Posterior posterior) {
        var warnings = new ArrayList<>(posterior.warnings());
        var estimands = new LinkedHashMap<String, Summary>();
        if (model.mstFrom().isPresent()) {
            var mst = new MeanSojourn(model, posterior.typical());
            estimands.putAll(Summary.of(
                    mst.names(),
                    posterior.draws().map(draw -> mst.at(model.parameters().complete(draw)))));
            mst.assumed()
                    .forEach((name, value) -> warnings.add("Sojourn time depends on `" + name
                            + "`; it is given at this cohort's mean, " + Decimals.rounded(value, 4) + "."));
        }
        estimands.forEach((name, summary) -> {
            if (!(summary.sd() <= summary.upper() - summary.lower())) {
                warnings.add("The data barely limit `" + name
                        + "` from above, so a few extreme draws decide its mean; use its median and interval.");
            }
        });
        return new Result(
                model.name(),
                "bayes",
                posterior.people(),
                posterior.logLikelihood(),
                posterior.sound(),
                Summary.of(model.parameters().estimatedNames(), posterior.draws()),
                estimands,
                posterior.checks(),
                warnings);
    }

    /** As plain maps, lists, numbers and text, in a map that the caller may add to. */
    public Map<String, @Nullable Object> toJson() {
        var json = new LinkedHashMap<String, @Nullable Object>();
        json.put("model", model);
        json.put("method", method);
        json.put("people", people);
        json.put("log_likelihood", Json.number(logLikelihood));
        json.put("sound", sound);
        json.put("parameters", toJson(parameters));
        json.put("estimands", toJson(estimands));
        json.put("checks", checks);
        json.put("warnings", warnings);
        return json;
    }

    private static Map<String, Object> toJson(Map<String, Summary> summaries) {
        var json = new LinkedHashMap<String, Object>();
        summaries.forEach((name, summary) -> json.put(name, summary.toJson()));
        return json;
    }

    public Result withWarningsFirst(List<String> more) {
        List<String> all = Stream.concat(more.stream(), warnings.stream()).toList();
        return new Result(model, method, people, logLikelihood, sound, parameters, estimands, checks, all);
    }
}
