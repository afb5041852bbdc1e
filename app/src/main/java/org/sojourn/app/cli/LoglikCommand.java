package org.sojourn.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.sojourn.engine.fit.Quadrature;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.input.Place;
import org.sojourn.engine.likelihood.Evidence;
import org.sojourn.engine.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Evaluates the likelihood once, to compare with other software. */
@Command(name = "loglik", description = "Print the log-likelihood at given values.")
final class LoglikCommand implements Callable<Integer> {
    @Mixin
    private final ModelOption model = new ModelOption();

    @Option(
            names = "--at",
            required = true,
            paramLabel = "VALUES.json",
            description = "The parameters' values by output name.")
    private Path at = Path.of("");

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
        Model plain = model.load();
        Map<String, Double> given = UserFiles.values(plain, at);
        Model loaded = plain.withGroupsNamedIn(given.keySet());
        double[] values = loaded.parameters().values(given, Place.of(at.toString()));
        Dataset data = LocalFeed.read(feed, link, terminal).dataset();
        data.requirePeople();
        var warnings = new ArrayList<>(data.warnings());
        double logLikelihood = Quadrature.logLikelihood(new Evidence(loaded, data), values, warnings::add);
        var result = new LinkedHashMap<String, Object>();
        result.put("model", loaded.name());
        result.put("people", data.people());
        result.put("log_likelihood", logLikelihood);
        result.put("warnings", warnings);
        terminal.out()
                .print(
                        json
                                ? Terminal.json(result)
                                : String.format(
                                        Locale.ROOT,
                                        "log-likelihood %.6f (%s, %,d people)%n",
                                        logLikelihood,
                                        loaded.name(),
                                        data.people()));
        warnings.forEach(terminal::warn);
        return 0;
    }
}
