package org.sojourn.engine.fit;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.input.Decimals;
import org.sojourn.engine.input.Json;
import org.sojourn.engine.sampler.Convergence;
import org.sojourn.engine.sampler.Draws;

/**
 * One quantity of a result. A figure that does not exist is NaN.
 *
 * @param estimate the posterior mean, or the optimum
 * @param lower with {@code upper}, the ends of the central 95 % interval
 */
public record Summary(double estimate, double sd, double lower, double upper, double median, Convergence convergence) {

    static Summary of(double[] draws, int chains) {
        Summary plain = over(draws);
        return new Summary(
                plain.estimate, plain.sd, plain.lower, plain.upper, plain.median, Convergence.of(draws, chains));
    }

    static Map<String, Summary> of(List<String> names, Draws draws) {
        var summaries = new LinkedHashMap<String, Summary>();
        for (int column = 0; column < names.size(); column++) {
            summaries.put(names.get(column), of(draws.column(column), draws.chains()));
        }
        return summaries;
    }

    /** Without the figures of convergence; a single draw has no spread. */
    public static Summary over(double[] draws) {
        if (draws.length == 1 || Arrays.stream(draws).anyMatch(Double::isNaN)) {
            return of(Arrays.stream(draws).sum(), Double.NaN, Double.NaN, Double.NaN);
        }
        var quantiles = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
        quantiles.setData(draws);
        return new Summary(
                Arrays.stream(draws).sum() / draws.length,
                Math.sqrt(StatUtils.variance(draws)),
                quantiles.evaluate(2.5),
                quantiles.evaluate(97.5),
                quantiles.evaluate(50),
                Convergence.UNKNOWN);
    }

    public static Summary over(List<double[]> rows, int column) {
        return over(rows.stream().mapToDouble(row -> row[column]).toArray());
    }

    /** A figure that does not come from draws. */
    static Summary of(double estimate, double sd, double lower, double upper) {
        return new Summary(estimate, sd, lower, upper, Double.NaN, Convergence.UNKNOWN);
    }

    boolean hasWildTail() {
        return !(sd <= upper - lower + 1e-9 * Math.abs(estimate));
    }

    static Summary fromJson(Map<String, @Nullable Object> json) {
        double[] figures = Stream.of("estimate", "sd", "lower", "upper", "median", "rhat", "ess_bulk", "ess_tail")
                .mapToDouble(name -> Json.toDouble(json.get(name)))
                .toArray();
        return new Summary(
                figures[0],
                figures[1],
                figures[2],
                figures[3],
                figures[4],
                new Convergence(figures[5], figures[6], figures[7]));
    }

    public static Map<String, Object> toJson(Map<String, Summary> summaries) {
        var json = new LinkedHashMap<String, Object>();
        summaries.forEach((name, summary) -> json.put(name, summary.toJson()));
        return json;
    }

    private Map<String, @Nullable Object> toJson() {
        var json = new LinkedHashMap<String, @Nullable Object>();
        json.put("estimate", Json.number(estimate));
        json.put("sd", Json.number(sd));
        json.put("lower", Json.number(lower));
        json.put("upper", Json.number(upper));
        json.put("median", Json.number(median));
        if (convergence.equals(Convergence.UNKNOWN)) {
            return json;
        }
        json.put("rhat", Json.number(convergence.rhat()));
        json.put("ess_bulk", Json.number(convergence.essBulk()));
        json.put("ess_tail", Json.number(convergence.essTail()));
        return json;
    }

    /** The interval, for people to read. */
    public String interval() {
        return Double.isNaN(lower) && Double.isNaN(upper)
                ? ""
                : Decimals.rounded(lower, 3) + " to " + Decimals.rounded(upper, 3);
    }
}
