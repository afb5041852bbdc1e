package org.sojourn.app.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.fit.Comparison;
import org.sojourn.engine.fit.Fit;
import org.sojourn.engine.fit.Result;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Json;
import org.sojourn.engine.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fits several models to the same files, and ranks them. */
@Command(name = "compare", description = "Rank models on the same data by leave-one-out prediction (PSIS-LOO).")
final class CompareCommand implements Callable<Integer> {
    @Option(
            names = "--model",
            required = true,
            paramLabel = "M",
            description = "A model file or a bundled name; give two or more.")
    private List<String> names = List.of();

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Mixin
    private final SamplingOptions sampling = new SamplingOptions();

    @Mixin
    private final FeedOptions feed = new FeedOptions();

    @Mixin
    private final LinkOptions link = new LinkOptions();

    @Mixin
    private final Terminal terminal = new Terminal();

    @Override
    public Integer call() throws IOException {
        if (names.size() < 2) {
            throw new InputException("give --model at least twice");
        }
        var models = new ArrayList<Model>();
        for (String name : names) {
            models.add(ModelOption.load(name));
        }
        Dataset data = LocalFeed.read(feed, link, terminal).dataset();
        Comparison.requireComparable(models, data);
        List<Fit> fits = models.stream()
                .map(model -> Fit.run(
                        model, data, sampling.options(), stage -> terminal.progress(model.name() + ": " + stage)))
                .toList();
        List<Comparison.Standing> standings = Comparison.of(fits, data, terminal::progress);
        boolean unique = models.stream().map(Model::name).distinct().count() == models.size();
        List<String> labels = unique ? models.stream().map(Model::name).toList() : names;
        var warnings = new ArrayList<>(data.warnings());
        standings.forEach(each ->
                warn(each, labels.get(each.model()), fits.get(each.model()).figures(), warnings));
        var document = new LinkedHashMap<String, Object>();
        document.put("people", data.people());
        document.put(
                "models",
                standings.stream()
                        .map(each -> json(
                                each,
                                labels.get(each.model()),
                                fits.get(each.model()).figures().sound()))
                        .toList());
        document.put("warnings", warnings);
        terminal.out().print(json ? Terminal.json(document) : table(standings, labels));
        warnings.forEach(terminal::warn);
        return fits.stream().allMatch(fit -> fit.figures().sound()) ? 0 : Main.UNSOUND;
    }

    private static void warn(Comparison.Standing standing, String label, Result fit, List<String> warnings) {
        if (!fit.sound()) {
            warnings.add(label + ": " + fit.warnings().get(0));
        }
        if (standing.unreliable() > 0) {
            warnings.add(
                    label + ": " + standing.unreliable()
                            + " observations sway the fit too much to be left out reliably (Pareto k above 0.7), so its rank is uncertain.");
        }
        if (standing.difference() < 0 && -standing.difference() < Math.max(2 * standing.differenceSe(), 4)) {
            warnings.add("The data do not clearly tell " + label
                    + " from the best model: the difference is under 4, or within two standard errors.");
        }
    }

    private static Map<String, @Nullable Object> json(Comparison.Standing standing, String label, boolean sound) {
        var json = new LinkedHashMap<String, @Nullable Object>();
        json.put("model", label);
        json.put("sound", sound);
        json.put("elpd_loo", Json.number(standing.elpd()));
        json.put("se", Json.number(standing.se()));
        json.put("p_loo", Json.number(standing.effective()));
        json.put("elpd_diff", Json.number(standing.difference()));
        json.put("se_diff", Json.number(standing.differenceSe()));
        json.put("max_pareto_k", Json.number(standing.worstK()));
        json.put("high_pareto_k", standing.unreliable());
        return json;
    }

    private static String table(List<Comparison.Standing> standings, List<String> labels) {
        var rows = new ArrayList<>(List.of(
                List.of("model", "elpd", "se", "difference", "se", "effective parameters", "largest Pareto k")));
        standings.forEach(each -> rows.add(Stream.concat(
                        Stream.of(labels.get(each.model())),
                        DoubleStream.of(
                                        each.elpd(),
                                        each.se(),
                                        each.difference(),
                                        each.differenceSe(),
                                        each.effective(),
                                        each.worstK())
                                .mapToObj(value -> ResultTable.figure("%.2f", value)))
                .toList()));
        return ResultTable.aligned(rows) + "\nA higher elpd predicts left-out people better.\n";
    }
}
