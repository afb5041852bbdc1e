package org.sojourn.app.cli;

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
import org.sojourn.engine.fit.BayesianFit;
import org.sojourn.engine.fit.DrawsCsv;
import org.sojourn.engine.fit.FitOptions;
import org.sojourn.engine.fit.Posterior;
import org.sojourn.engine.fit.Result;
import org.sojourn.engine.fit.Version;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.model.Model;
import org.sojourn.estimand.Pages;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** One fit from files, by the code that the fit service runs. */
@Command(name = "fit", description = "Fit a model to files, with no broker.")
final class FitCommand implements Callable<Integer> {
    @Mixin
    private final ModelOption model = new ModelOption();

    @Option(names = "--method", paramLabel = "METHOD", description = "bayes (the default).")
    private String method = "bayes";

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The same seed gives the same draws (default: ${DEFAULT-VALUE}).")
    private long seed = 1;

    @Option(
            names = "--ess",
            paramLabel = "N",
            description = "The least effective sample size (default: 1000 in the bulk, 400 in the tails).")
    private @Nullable Integer ess;

    @Option(names = "--out", paramLabel = "DIR", description = "Write draws.csv, summary.json and report.html here.")
    private @Nullable Path out;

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
        if (!method.equals("bayes")) {
            throw new InputException("--method: this version fits by `bayes` only");
        }
        Model loaded = model.load();
        FitOptions options = ess == null
                ? FitOptions.withSeed(seed)
                : FitOptions.withSeed(seed).withEss(ess);
        if (out != null) {
            requireFolder(out);
        }
        LocalFeed files = LocalFeed.read(feed, link, terminal);
        Posterior posterior = BayesianFit.run(loaded, files.dataset(), options, terminal::progress)
                .posterior();
        Result result = Result.of(loaded, posterior);
        Map<String, @Nullable Object> document = result.toJson();
        document.put("provenance", provenance(loaded, files));
        terminal.out().print(json ? Terminal.json(document) : ResultTable.of(result));
        if (out != null) {
            try (Writer draws = Files.newBufferedWriter(out.resolve("draws.csv"))) {
                DrawsCsv.write(loaded.parameters().estimatedNames(), posterior.draws(), draws);
            }
            Files.writeString(out.resolve("summary.json"), Terminal.json(document));
            String origin = "Sojourn " + Version.current() + ", seed " + seed + ", from "
                    + String.join(", ", fileNames())
                    + files.completeTo().map(date -> ", complete to " + date).orElse("") + ".";
            Files.writeString(out.resolve("report.html"), Pages.report(result, loaded.text(), origin));
        }
        result.warnings().forEach(terminal::warn);
        return result.sound() ? 0 : Main.UNSOUND;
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
        provenance.put("seed", seed);
        provenance.put("model_text", loaded.text());
        provenance.put("files", fileNames());
        provenance.put(
                "complete_to", files.completeTo().map(LocalDate::toString).orElse(null));
        provenance.put("sites", link.rules().sites());
        provenance.put("episode_window_days", link.rules().windowDays());
        return provenance;
    }
}
