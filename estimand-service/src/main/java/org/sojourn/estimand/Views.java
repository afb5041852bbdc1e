package org.sojourn.estimand;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.autodiff.Graph;
import org.sojourn.engine.autodiff.Tape;
import org.sojourn.engine.fit.Fit;
import org.sojourn.engine.fit.Result;
import org.sojourn.engine.input.Decimals;
import org.sojourn.engine.input.Json;
import org.sojourn.engine.model.Markov;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.Parameters;
import org.sojourn.engine.model.PriorDraws;
import org.sojourn.engine.model.SemiMarkov;
import org.sojourn.engine.model.StateGraph;
import org.sojourn.engine.model.Subject;
import org.sojourn.engine.model.TraitReader;
import org.sojourn.engine.projection.Scenarios;
import org.sojourn.engine.sampler.Convergence;
import org.sojourn.engine.sampler.Draws;

/** What the charts need beyond a result: the state diagram, and small extracts of the draws and the priors. */
public final class Views {
    private static final int BINS = 36;
    private static final int MOST_QUANTITIES = 80;
    private static final int TRACED = 120;
    private static final int PRIOR_DRAWS = 10_000;

    private Views() {}

    public static Map<String, Object> of(Fit fit, Result result) {
        Model model = fit.model();
        List<double[]> values = Scenarios.values(model, result, fit.draws());
        var views = new LinkedHashMap<String, Object>();
        views.put("family", model.family() instanceof Markov ? "markov" : "semi-markov");
        views.put("diagram", diagram(model, Json.toMap(result.extras().get(Result.USUAL_SCHEDULE)), values));
        views.put("quantities", fit.draws().map(draws -> quantities(fit, draws)).orElse(Map.of()));
        return views;
    }

    private static Map<String, Object> quantities(Fit fit, Draws draws) {
        Model population = fit.model().withGroups(List.of());
        Parameters parameters = population.parameters();
        int width = parameters.estimatedNames().size();
        Map<String, double[]> posterior = fit.columns(draws.thinned(draws.size()).stream()
                .map(draw -> parameters.complete(Arrays.copyOf(draw, width)))
                .toList());
        Map<String, double[]> prior = fit.columns(new PriorDraws(parameters, 1).take(PRIOR_DRAWS));
        var json = new LinkedHashMap<String, Object>();
        posterior.entrySet().stream()
                .filter(column -> Arrays.stream(column.getValue()).allMatch(Double::isFinite))
                .limit(MOST_QUANTITIES)
                .forEach(column -> {
                    double[] own = column.getValue();
                    double low = Convergence.quantile(own, 0.005);
                    double high = Convergence.quantile(own, 0.995);
                    double from = Math.max(low - (high - low) / 2, low >= 0 ? 0 : Double.NEGATIVE_INFINITY);
                    double step = (high + (high - low) / 2 - from) / BINS;
                    int length = own.length / draws.chains();
                    json.put(
                            column.getKey(),
                            Map.of(
                                    "from",
                                    from,
                                    "step",
                                    step,
                                    "posterior",
                                    density(own, from, step),
                                    "prior",
                                    column.getKey().startsWith("group_")
                                            ? List.of()
                                            : density(requireNonNull(prior.get(column.getKey())), from, step),
                                    "chains",
                                    IntStream.range(0, draws.chains())
                                            .mapToObj(chain -> IntStream.range(0, TRACED)
                                                    .mapToObj(i ->
                                                            Json.rounded(own[chain * length + i * length / TRACED]))
                                                    .toList())
                                            .toList()));
                });
        return json;
    }

    private static List<@Nullable Double> density(double[] draws, double from, double step) {
        double[] bins = new double[BINS];
        Arrays.stream(draws)
                .map(draw -> (draw - from) / step)
                .filter(place -> place >= 0 && place < BINS)
                .forEach(place -> bins[(int) place] += 1 / (step * draws.length));
        var density = new ArrayList<@Nullable Double>();
        Arrays.stream(bins).forEach(bin -> density.add(Json.rounded(bin)));
        return density;
    }

    private static Map<String, Object> diagram(
            Model model, Map<String, @Nullable Object> usual, List<double[]> values) {
        if (model.family() instanceof SemiMarkov family) {
            var states = new ArrayList<>(List.of(
                    state("healthy", "hidden"), state("preclinical", "detectable"), state("clinical", "clinical")));
            var arrows = new ArrayList<>(List.of(
                    arrow(0, 1, Documents.word(family.onset().distribution()) + " onset"),
                    arrow(1, 2, Documents.word(family.sojourn().distribution()) + " sojourn")));
            family.indolent().ifPresent(share -> {
                states.add(state("indolent", "detectable"));
                arrows.add(arrow(0, 3, "a share of onsets"));
            });
            return Map.of("states", states, "arrows", arrows);
        }
        StateGraph graph = model.markov().states();
        var covariates = new HashMap<String, String>();
        Json.toMap(usual.get("set")).forEach((name, value) -> covariates.put(name, String.valueOf(value)));
        double age = Json.toDouble(usual.get("age"));
        var reader = new TraitReader(model);
        Subject subject = reader.between(reader.read("the usual person", covariates, age), reader.ageBand(age));
        var formulas = new Graph();
        List<Integer> nodes = graph.transitions().stream()
                .map(each -> model.parameters().bind(each.rate(), formulas, subject))
                .toList();
        Tape tape = formulas.tape();
        double[] means = new double[nodes.size()];
        values.forEach(draw -> {
            tape.forward(draw);
            Arrays.setAll(means, t -> means[t] + tape.value(nodes.get(t)) / values.size());
        });
        return Map.of(
                "states",
                        IntStream.range(0, graph.names().size())
                                .mapToObj(i -> state(
                                        graph.names().get(i),
                                        graph.isClinical(i)
                                                ? "clinical"
                                                : graph.isDetectable(i) ? "detectable" : "hidden"))
                                .toList(),
                "arrows",
                        IntStream.range(0, means.length)
                                .mapToObj(t -> arrow(
                                        graph.transitions().get(t).from(),
                                        graph.transitions().get(t).to(),
                                        Decimals.rounded(means[t], 3)))
                                .toList());
    }

    private static Map<String, Object> state(String name, String kind) {
        return Map.of("name", name, "kind", kind);
    }

    private static Map<String, Object> arrow(int from, int to, String label) {
        return Map.of("from", from, "to", to, "label", label);
    }
}
