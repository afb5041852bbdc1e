package org.sojourn.estimand;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The dashboard's files, and the report that holds the same views in one file. */
public final class Pages {
    private static final String LIBRARY = "echarts.min.js";
    private static final List<String> SHARED =
            List.of(LIBRARY, "format.js", "charts.js", "summary.js", "fit.js", "projection.js", "quality.js");
    private static final List<String> FILES = Stream.concat(
                    SHARED.stream(), Stream.of("index.html", "style.css", "access.js", "forms.js", "app.js"))
            .toList();

    /** A count in a warning about people or diagnoses. */
    private static final Pattern SMALL = Pattern.compile("\\b[1-4] (?=[a-z]+-[a-z]|person |people |of \\d+ diagnoses)");

    private static final String MASK = "<5";

    private Pages() {}

    static Optional<String> file(String name) {
        return FILES.contains(name) ? Optional.of(resource(name)) : Optional.empty();
    }

    private static String resource(String name) {
        try (InputStream in = requireNonNull(Pages.class.getResourceAsStream("web/" + name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * @param people the quality report's part on people; may be empty
     * @param masked whether counts from 1 to 4 are kept out of the file
     */
    public static String report(
            Map<String, @Nullable Object> result,
            Map<String, Object> views,
            Map<String, Object> people,
            boolean masked) {
        JsonNode data = new ObjectMapper()
                .valueToTree(Map.of("result", result, "views", views, "people", people, "masked", masked));
        if (masked) {
            data.at("/result/checks/observed_expected").forEach(row -> mask(row, List.of("observed")));
            Stream.of("", "/excluded", "/outcomes", "/flags")
                    .map(part -> data.at("/people" + part))
                    .forEach(counts -> mask(
                            counts,
                            counts.propertyStream().map(Map.Entry::getKey).toList()));
            Stream.of("/result", "/people").forEach(part -> maskText(data.at(part + "/warnings")));
        }
        String scripts = Stream.concat(SHARED.stream(), Stream.of("report.js"))
                .map(name -> "<script>" + resource(name).replace("</script", "<\\/script") + "</script>\n")
                .collect(Collectors.joining());
        return "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:\">\n"
                + "<link rel=\"icon\" href=\"data:,\"><title>Sojourn report</title><style>" + resource("style.css")
                + "</style></head>\n<body><main id=\"main\"></main>\n"
                + "<noscript>This report draws its views with JavaScript.</noscript>\n"
                + "<script type=\"application/json\" id=\"data\">"
                + data.toString().replace("<", "\\u003c") + "</script>\n" + scripts + "</body></html>\n";
    }

    private static void mask(JsonNode counts, List<String> names) {
        names.stream()
                .filter(name ->
                        counts.path(name).asLong() >= 1 && counts.path(name).asLong() <= 4)
                .forEach(name -> ((ObjectNode) counts).put(name, MASK));
    }

    private static void maskText(JsonNode warnings) {
        IntStream.range(0, warnings.size())
                .forEach(i -> ((ArrayNode) warnings)
                        .set(i, SMALL.matcher(warnings.get(i).asText()).replaceAll(MASK + " ")));
    }
}
