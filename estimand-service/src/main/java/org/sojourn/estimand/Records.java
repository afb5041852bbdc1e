package org.sojourn.estimand;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.fit.Result;
import org.sojourn.engine.fit.Summary;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.sampler.Convergence;
import org.sojourn.engine.sampler.Draws;
import org.sojourn.schemas.Cluster;
import org.sojourn.schemas.DrawStore;
import org.sojourn.schemas.avro.DrawsRef;
import org.sojourn.schemas.avro.FitInfo;
import org.sojourn.schemas.avro.FitOutcome;
import org.sojourn.schemas.avro.Quantity;
import org.sojourn.schemas.avro.ResultRecord;

/** Converts between results and their Avro records. */
final class Records {
    private static final ObjectMapper JSON = new ObjectMapper();

    private Records() {}

    /** Empty if the fit has none, or some are gone. */
    static Optional<Draws> draws(Cluster cluster, FitInfo fit, @Nullable DrawsRef draws) {
        return Optional.ofNullable(draws)
                .flatMap(stored ->
                        DrawStore.read(cluster, fit, stored).map(rows -> new Draws(stored.getChains(), rows)));
    }

    static Model model(FitInfo fit, @Nullable DrawsRef draws) {
        return Model.parse("model", fit.getAnalysis().getModelText())
                .withGroupsNamedIn(draws == null ? List.of() : draws.getNames());
    }

    static ResultRecord record(Result result) {
        return new ResultRecord(
                result.model(),
                result.people(),
                result.logLikelihood(),
                quantities(result.parameters()),
                quantities(result.estimands()),
                JSON.valueToTree(result.checks()).toString(),
                result.warnings(),
                JSON.valueToTree(result.extras()).toString());
    }

    static Result result(FitInfo fit, ResultRecord record) {
        return new Result(
                record.getModel(),
                fit.getAnalysis().getMethod(),
                record.getPeople(),
                record.getLogLikelihood(),
                fit.getOutcome() == FitOutcome.SOUND,
                summaries(record.getParameters()),
                summaries(record.getEstimands()),
                object(record.getChecks()),
                List.copyOf(record.getWarnings()),
                object(record.getExtras()));
    }

    private static List<Quantity> quantities(Map<String, Summary> summaries) {
        var quantities = new ArrayList<Quantity>();
        summaries.forEach((name, each) -> quantities.add(new Quantity(
                name,
                each.estimate(),
                each.sd(),
                each.lower(),
                each.upper(),
                each.median(),
                each.convergence().rhat(),
                each.convergence().essBulk(),
                each.convergence().essTail())));
        return quantities;
    }

    private static Map<String, Summary> summaries(List<Quantity> quantities) {
        var summaries = new LinkedHashMap<String, Summary>();
        quantities.forEach(each -> summaries.put(
                each.getName(),
                new Summary(
                        each.getEstimate(),
                        each.getSd(),
                        each.getLower(),
                        each.getUpper(),
                        each.getMedian(),
                        new Convergence(each.getRhat(), each.getEssBulk(), each.getEssTail()))));
        return summaries;
    }

    static Map<String, @Nullable Object> object(String json) {
        try {
            return JSON.readValue(json, new TypeReference<LinkedHashMap<String, Object>>() {});
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
