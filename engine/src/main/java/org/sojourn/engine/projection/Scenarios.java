package org.sojourn.engine.projection;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.fit.Fit;
import org.sojourn.engine.fit.Result;
import org.sojourn.engine.fit.Summary;
import org.sojourn.engine.history.LifeTable;
import org.sojourn.engine.input.Decimals;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Json;
import org.sojourn.engine.input.Place;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.Split;
import org.sojourn.engine.model.TraitReader;
import org.sojourn.engine.sampler.Draws;

/** Adds to a fit's result the scenarios that its model names, or else the usual one, and the curves. */
public final class Scenarios {
    private static final int CURVE_DRAWS = 400;
    private static final String USUAL = "usual";

    private Scenarios() {}

    /** Throws for the mistakes in a model's scenarios that can be seen without data. */
    public static void check(Model model, Function<String, LifeTable> tables) {
        var anyone = new HashMap<String, String>();
        model.splits().stream()
                .filter(split -> split.isCovariate() || !split.isBanded())
                .forEach(split -> anyone.put(
                        split.key(), split.isBanded() ? "0" : split.labels().get(0)));
        model.numbers().stream()
                .filter(name -> !List.of(Split.AGE, Split.ENTRY_AGE).contains(name))
                .forEach(name -> anyone.put(name.toLowerCase(Locale.ROOT), "0"));
        for (Model.Wish wish : model.scenarios()) {
            try {
                double age = new Options(wish.options())
                        .list("past").stream()
                                .mapToDouble(text -> Decimals.parse(text).orElse(0))
                                .max()
                                .orElse(40);
                Scenario.of(
                                model,
                                over(Map.of("age", age, "every", 2, "until", 120, "set", anyone), wish.options()),
                                tables)
                        .person()
                        .traits(new TraitReader(model));
            } catch (InputException e) {
                throw new InputException(wish.place(), "in the scenario `" + wish.name() + "`, " + e.getMessage());
            }
        }
    }

    /** Some options, with what they leave open taken from the usual schedule. One that gives `every` runs for life unless it says `until`. */
    public static Map<String, @Nullable Object> over(Map<String, ?> usual, Map<String, ?> own) {
        var options = new HashMap<String, @Nullable Object>(usual);
        if (Stream.of("every", "screens", "schedules").anyMatch(own::containsKey)) {
            options.keySet().removeAll(List.of("every", "until"));
        }
        if (Stream.of("screens", "schedules").anyMatch(own::containsKey) && !own.containsKey("every")) {
            options.remove("age");
        }
        options.putAll(own);
        if (!own.containsKey("until")
                && Json.toDouble(options.get("until"))
                        < Decimals.parse(String.valueOf(options.get("age"))).orElse(0)) {
            options.put("until", options.get("age"));
        }
        if (!own.containsKey("set") || own.get("set") instanceof Map) {
            Map<String, @Nullable Object> set = Json.toMap(usual.get("set"));
            set.putAll(Json.toMap(own.get("set")));
            options.put("set", set);
        }
        return options;
    }

    /** The result's draws as whole vectors of values, or its optimum alone. */
    public static List<double[]> values(Model model, Result result, Optional<Draws> draws) {
        return draws
                .map(all -> all.thinned(all.size()))
                .orElseGet(() -> List.of(result.parameters().values().stream()
                        .mapToDouble(Summary::estimate)
                        .toArray()))
                .stream()
                .map(model.parameters()::complete)
                .toList();
    }

    /** A scenario that cannot be computed gets an {@code error}, and leaves the rest of the result standing. */
    public static Result addTo(Fit fit, Function<String, LifeTable> tables, Consumer<String> progress) {
        Result result = fit.result();
        Model model = fit.model();
        List<double[]> draws = values(model, result, fit.draws());
        Map<String, @Nullable Object> usual = Json.toMap(result.extras().get(Result.USUAL_SCHEDULE));
        var projections = new LinkedHashMap<String, Object>();
        for (Model.Wish wish : model.scenarios().isEmpty()
                ? List.of(new Model.Wish(USUAL, Place.of(USUAL), Map.of()))
                : model.scenarios()) {
            projections.put(
                    wish.name(),
                    orError(() -> Projection.run(model, draws, over(usual, wish.options()), tables, progress)
                            .toJson()));
        }
        return result.with("projections", projections).with("curves", orError(() -> {
            Model population = model.withGroups(List.of());
            int width = population.parameters().estimatedNames().size();
            List<double[]> some = new Draws(1, draws)
                    .thinned(CURVE_DRAWS).stream()
                            .map(values -> population.parameters().complete(Arrays.copyOf(values, width)))
                            .toList();
            return Curves.of(
                    population,
                    Scenario.of(population, usual, tables).person(),
                    Json.toDouble(usual.get("until")),
                    some);
        }));
    }

    private static Object orError(Supplier<Object> work) {
        try {
            return work.get();
        } catch (InputException e) {
            return Map.of("error", String.valueOf(e.getMessage()));
        }
    }
}
