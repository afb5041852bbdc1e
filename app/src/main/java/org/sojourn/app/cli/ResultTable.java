package org.sojourn.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sojourn.engine.fit.Result;
import org.sojourn.engine.fit.Summary;
import org.sojourn.engine.input.Decimals;

/** Lays a result out for a terminal. */
final class ResultTable {
    private ResultTable() {}

    static String of(Result result) {
        var rows = new ArrayList<List<String>>();
        rows.add(List.of("", "estimate", "95 % interval", "R-hat", "bulk ESS", "tail ESS"));
        BiConsumer<String, Summary> add = (name, summary) -> rows.add(List.of(
                name,
                Decimals.rounded(summary.estimate(), 3),
                summary.interval(),
                figure("%.3f", summary.convergence().rhat()),
                figure("%.0f", summary.convergence().essBulk()),
                figure("%.0f", summary.convergence().essTail())));
        result.estimands().forEach(add);
        result.parameters().forEach(add);
        return String.format(
                        Locale.ROOT,
                        "%s%s, %s, %,d people%n%n",
                        result.sound() ? "" : "NOT TO BE RELIED ON: ",
                        result.model(),
                        result.method(),
                        result.people())
                + aligned(rows.stream()
                        .map(row -> result.method().equals("bayes") ? row : row.subList(0, 3))
                        .toList())
                + "\nmst is the mean sojourn time in years. Rates are per year.\n\n"
                + checks(new ObjectMapper().valueToTree(result.checks()));
    }

    private static String checks(JsonNode checks) {
        var rows = new ArrayList<>(List.of(List.of("stratum", "round", "stage", "finding", "observed", "expected")));
        checks.path("observed_expected")
                .forEach(row -> rows.add(List.of(
                        row.path("stratum").asText(),
                        row.path("round").asText(),
                        row.path("stage").asText(),
                        row.path("finding").asText(),
                        row.path("observed").asText(),
                        figure("%.1f", row.path("expected").asDouble(Double.NaN)))));
        boolean stratified = rows.stream().skip(1).anyMatch(row -> !row.get(0).isEmpty());
        var line = new StringJoiner(", ", "\n", "\n");
        for (String figure : List.of(
                "chi_square:chi-square",
                "chi_square_p:p",
                "posterior_predictive_p:posterior predictive p",
                "r_squared:R-squared")) {
            String[] names = figure.split(":", 2);
            if (checks.hasNonNull(names[0])) {
                line.add(names[1] + " " + figure("%.3f", checks.get(names[0]).asDouble()));
            }
        }
        checks.path("sojourn_sensitivity_correlation").properties().stream()
                .limit(1)
                .forEach(pair -> line.add("correlation of " + pair.getKey() + " with "
                        + pair.getValue().path("with").asText()
                        + figure(" %.2f", pair.getValue().path("correlation").asDouble())));
        return aligned(rows.stream()
                        .map(row -> row.subList(stratified ? 0 : 1, row.size()))
                        .toList())
                + line;
    }

    static String figure(String format, double value) {
        return Double.isNaN(value) ? "" : String.format(Locale.ROOT, format, value);
    }

    static String aligned(List<List<String>> rows) {
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        var text = new StringBuilder();
        for (List<String> row : rows) {
            String line = IntStream.range(0, row.size())
                    .mapToObj(column -> row.get(column)
                            + " ".repeat(widths[column] - row.get(column).length()))
                    .collect(Collectors.joining("   "));
            text.append(line.stripTrailing()).append('\n');
        }
        return text.toString();
    }

    /** A quantity of a result's JSON, as "estimate (lower to upper)". */
    static String brief(JsonNode quantity) {
        Function<String, String> figure =
                name -> Decimals.rounded(quantity.path(name).asDouble(Double.NaN), 3);
        return !quantity.hasNonNull("lower") && !quantity.hasNonNull("upper")
                ? figure.apply("estimate")
                : figure.apply("estimate") + " (" + figure.apply("lower") + " to " + figure.apply("upper") + ")";
    }
}
