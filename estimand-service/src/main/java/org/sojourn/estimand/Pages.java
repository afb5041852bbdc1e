package org.sojourn.estimand;

import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import org.apache.commons.text.StringEscapeUtils;
import org.sojourn.engine.fit.Result;
import org.sojourn.engine.fit.Summary;
import org.sojourn.engine.input.Decimals;
import org.sojourn.schemas.avro.Estimate;

/** Results as self-contained HTML: the page at {@code /}, and the report of a single fit. */
public final class Pages {
    private static final String FRAME = """
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">%s<title>Sojourn</title><style>
            body { font: 16px/1.5 system-ui, sans-serif; max-width: 46rem; margin: 2rem auto; padding: 0 1rem; color: #1c2530 }
            table { border-collapse: collapse; width: 100%%; font-variant-numeric: tabular-nums }
            th, td { text-align: left; padding: .3rem .6rem .3rem 0; border-bottom: 1px solid #d5dae0; overflow-wrap: anywhere }
            .warning { background: #fff4d6; border-left: 4px solid #b87900; padding: .5rem .8rem }
            pre { overflow-x: auto }
            </style></head><body><h1>Sojourn</h1>
            %s</body></html>
            """;

    private Pages() {}

    /** One fit, with the text of its model and a line on where it came from. */
    public static String report(Result result, String modelText, String provenance) {
        return FRAME.formatted(
                "",
                element("h2", result.model())
                        + result(result)
                        + element("h2", "Provenance")
                        + element("p", provenance)
                        + element("pre", modelText));
    }

    static String overview(List<Standing> standings) {
        var body = new StringBuilder(
                standings.isEmpty()
                        ? element(
                                "p",
                                "There is no analysis yet. PUT a model file to /api/programmes/{programme}/analyses/{name}, and deliver data with sojourn send.")
                        : "");
        for (Standing standing : standings) {
            body.append(element(
                    "h2",
                    standing.analysis().getProgramme() + " / "
                            + standing.analysis().getName()));
            body.append(standing.result().map(Pages::result).orElseGet(() -> element("p", standing.reason())));
            standing.shown()
                    .map(Estimate::getFit)
                    .ifPresent(fit -> body.append(element(
                            "p",
                            "Snapshot " + fit.getSnapshot().getNumber()
                                    + (fit.getSnapshot().getCompleteTo() == null
                                            ? ""
                                            : ", registry complete to "
                                                    + fit.getSnapshot().getCompleteTo())
                                    + ", fitted " + fit.getFinishedAt().truncatedTo(ChronoUnit.SECONDS) + ".")));
        }
        return FRAME.formatted("<meta http-equiv=\"refresh\" content=\"3\">", body);
    }

    private static String result(Result result) {
        var html = new StringBuilder();
        result.warnings()
                .forEach(warning -> html.append("<p class=\"warning\">")
                        .append(StringEscapeUtils.escapeHtml4(warning))
                        .append("</p>\n"));
        html.append("<table><tr><th>Quantity</th><th>Estimate</th><th>95 % interval</th></tr>\n");
        BiConsumer<String, Summary> row = (name, summary) -> html.append("<tr>")
                .append(element("td", name))
                .append(element("td", Decimals.rounded(summary.estimate(), 3)))
                .append(element("td", summary.interval()))
                .append("</tr>\n");
        result.estimands()
                .forEach((name, summary) ->
                        row.accept(name.startsWith("mst") ? name + " (mean sojourn time, years)" : name, summary));
        result.parameters().forEach(row);
        return html.append("</table>\n")
                .append(element(
                        "p", String.format(Locale.ROOT, "From %,d people. Rates are per year.", result.people())))
                .toString();
    }

    private static String element(String tag, String text) {
        return "<" + tag + ">" + StringEscapeUtils.escapeHtml4(text) + "</" + tag + ">";
    }
}
