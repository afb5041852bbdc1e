package org.sojourn.app.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.fit.DrawsCsv;
import org.sojourn.engine.fit.Fit;
import org.sojourn.engine.fit.FitOptions;
import org.sojourn.engine.fit.Method;
import org.sojourn.engine.fit.Result;
import org.sojourn.engine.fit.Version;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Json;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.SemiMarkov;
import org.sojourn.engine.projection.Scenarios;
import org.sojourn.estimand.Pages;
import org.sojourn.estimand.Views;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** One fit from files, by the code that the fit service runs. */
@Command(name = "fit", description = "Fit a model to files, with no broker.")
final class FitCommand implements Callable<Integer> {
    @Mixin
    private final ModelOption model = new ModelOption();

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description = "bayes (the default), ml (maximum likelihood) or nls (least squares).")
    private String method = "bayes";

    @Mixin
    private final SamplingOptions sampling = new SamplingOptions();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Write summary.json, report.html, and draws.csv or values.json here.")
    private @Nullable Path out;

    @Option(names = "--show-small-counts", description = "Do not mask counts from 1 to 4 in the report.")
    private boolean showSmallCounts;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Mixin
    private final FeedOptions feed = new FeedOptions();

    @Mixin
    private final LinkOptions link = new LinkOptions();

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException {
        FitOptions options = sampling.options().by(Method.of(method));
        Model loaded = model.load();
        Scenarios.check(loaded, UserFiles::lifeTable);
        if (out != null) {
            requireFolder(out);
        }
        LocalFeed files = LocalFeed.read(feed, link, terminal);
        Fit fit = Fit.run(loaded, files.dataset(), options, terminal::progress);
        boolean inFull = out != null
                || !loaded.scenarios().isEmpty()
                || (json
                        && (loaded.family() instanceof SemiMarkov
                                || loaded.parameters().effects().isPresent()));
        Result result = inFull ? Scenarios.addTo(fit, UserFiles::lifeTable, terminal::progress) : fit.result();
        Map<String, @Nullable Object> document = result.toJson();
        document.put("provenance", provenance(loaded, files));
        terminal.out().print(json ? Terminal.json(document) : ResultTable.of(result));
        if (!json) {
            loaded.scenarios()
                    .forEach(wish -> terminal.out()
                            .print("\nScenario " + wish.name() + ": "
                                    + ProjectionTable.of(requireNonNull(
                                            Json.toMap(result.extras().get("projections"))
                                                    .get(wish.name())))));
        }
        if (out != null) {
            writeValues(fit, result, out);
            Files.writeString(out.resolve("summary.json"), Terminal.json(document));

            Files.writeString(
                    out.resolve("report.html"),
                    Pages.report(document, Views.of(fit, result), files.quality(), !showSmallCounts));
        }
        result.warnings().forEach(terminal::warn);
        return result.sound() ? 0 : Main.UNSOUND;
    }

    private static void writeValues(Fit fit, Result result, Path folder) throws IOException {
        if (fit.draws().isPresent()) {
            try (Writer draws = Files.newBufferedWriter(folder.resolve("draws.csv"))) {
                DrawsCsv.write(
                        fit.model().parameters().estimatedNames(), fit.draws().get(), draws);
            }
        } else {
            var values = new LinkedHashMap<String, @Nullable Object>();
            result.parameters().forEach((name, summary) -> values.put(name, Json.number(summary.estimate())));
            Files.writeString(folder.resolve("values.json"), Terminal.json(values));
        }
    }

    /** Before the fit, so that a long one is not lost to a bad path. */
    private static void requireFolder(Path folder) {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new InputException("--out: cannot make the folder " + folder);
        }
        if (!Files.isWritable(folder)) {
            throw new InputException("--out: cannot write in the folder " + folder);
        }
    }

    private List<String> fileNames() {
        return feed.files.stream().map(Path::toString).toList();
    }

    private Map<String, @Nullable Object> provenance(Model loaded, LocalFeed files) {
        var provenance = new LinkedHashMap<String, @Nullable Object>();
        provenance.put("software", Version.current());
        provenance.put("seed", sampling.seed);
        provenance.put("model_text", loaded.text());
        provenance.put("files", fileNames());
        provenance.put(
                "complete_to", files.completeTo().map(LocalDate::toString).orElse(null));
        provenance.put("sites", link.rules().sites());
        provenance.put("episode_window_days", link.rules().windowDays());
        return provenance;
    }
}
