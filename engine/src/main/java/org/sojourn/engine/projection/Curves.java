package org.sojourn.engine.projection;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sojourn.engine.autodiff.Graph;
import org.sojourn.engine.autodiff.Tape;
import org.sojourn.engine.history.Screen;
import org.sojourn.engine.markov.MarkovTiming;
import org.sojourn.engine.model.Formula;
import org.sojourn.engine.model.Markov;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.SemiMarkov;
import org.sojourn.engine.model.Subject;
import org.sojourn.engine.model.TraitReader;
import org.sojourn.engine.outlook.Person;
import org.sojourn.engine.outlook.Timing;
import org.sojourn.engine.semimarkov.SemiMarkovTiming;

/** Sensitivity, onset density and sojourn density, with their bands, for one kind of person. */
final class Curves {
    private static final int STEPS = 40;

    private Curves() {}

    static Map<String, Object> of(Model model, Person person, double lastScreen, List<double[]> draws) {
        Timing timing = model.family() instanceof Markov
                ? new MarkovTiming(model, person)
                : new SemiMarkovTiming(model, person);
        var json = new LinkedHashMap<String, Object>();
        json.put("set", person.covariates());
        double[] screenAges = Band.grid(person.age(), Math.max(5, lastScreen - person.age()) / 20, 20);
        json.put("sensitivity", Band.of(screenAges, sensitivities(model, person, screenAges, draws)));
        double youngest = model.entersWithPrevalence()
                ? person.age()
                : Math.max(model.family().healthyUntil(), Math.min(30, person.age()));
        double[] ages = Band.grid(youngest, Math.max(10, 90 - youngest) / STEPS, STEPS);
        json.put(
                "onset_density",
                Band.density(
                        ages,
                        draws.stream()
                                .map(values -> timing.onsetBy(values, ages))
                                .toList()));
        double[] spans = {1, 2, 4, 6, 8, 12, 16, 24, 40, 80};
        double[] reached = timing.surfacedWithin(draws.get(draws.size() / 2), spans);
        double[] years = Band.grid(
                0,
                spans[
                                IntStream.range(0, spans.length)
                                        .filter(i -> reached[i] > 0.97)
                                        .findFirst()
                                        .orElse(spans.length - 1)]
                        / STEPS,
                STEPS);
        json.put(
                "sojourn_density",
                Band.density(
                        years,
                        draws.stream()
                                .map(values -> timing.surfacedWithin(values, years))
                                .toList()));
        if (model.family() instanceof SemiMarkov family && family.growth().isPresent()) {
            var reader = new TraitReader(model);
            Subject subject =
                    reader.atScreen(Person.WHO, person.traits(reader), new Screen(person.age(), "", Screen.NONE), 1);
            double[] shares = Band.grid(0, 1.0 / STEPS, STEPS);
            json.put(
                    "sensitivity_by_share_spent",
                    Band.of(
                            shares,
                            draws.stream()
                                    .map(values -> {
                                        double full = model.parameters()
                                                .evaluate(family.sensitivity(), subject, values, Double.MAX_VALUE);
                                        double growth = model.parameters()
                                                .evaluate(family.growth().get(), subject, values, Double.MAX_VALUE);
                                        return Arrays.stream(shares)
                                                .map(share -> full * Math.pow(share, growth))
                                                .toArray();
                                    })
                                    .toList()));
        }
        return json;
    }

    /** At a first screen: in the state from which sojourn time runs, or at the end of the sojourn time where it grows. */
    private static List<double[]> sensitivities(Model model, Person person, double[] ages, List<double[]> draws) {
        List<Formula> chances = model.family() instanceof Markov chain
                ? List.copyOf(chain.states()
                        .screen()
                        .getOrDefault(chain.mstFrom().orElse(0), Map.of())
                        .values())
                : model.family().chances().toList();
        var reader = new TraitReader(model);
        var graph = new Graph();
        int[] nodes = Arrays.stream(ages)
                .mapToObj(
                        age -> reader.atScreen(Person.WHO, person.traits(reader), new Screen(age, "", Screen.NONE), 1))
                .mapToInt(subject -> chances.stream()
                        .mapToInt(chance -> model.parameters().bind(chance, graph, subject))
                        .reduce(graph.constant(0), graph::add))
                .toArray();
        Tape tape = graph.tape();
        return draws.stream()
                .map(values -> {
                    tape.forward(values);
                    return Arrays.stream(nodes).mapToDouble(tape::value).toArray();
                })
                .toList();
    }
}
