package org.sojourn.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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
                + aligned(rows)
                + "\nmst is the mean sojourn time in years. Rates are per year.\n";
    }

    private static String figure(String format, double value) {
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
        return figure.apply("estimate") + " (" + figure.apply("lower") + " to " + figure.apply("upper") + ")";
    }
}
