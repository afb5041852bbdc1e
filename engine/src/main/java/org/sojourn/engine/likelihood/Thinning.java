package org.sojourn.engine.likelihood;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.sojourn.engine.history.Ending;
import org.sojourn.engine.history.History;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.TraitReader;
import org.sojourn.engine.model.Traits;

/**
 * Picks a few hundred histories to stand for a cohort. People are classed by stratum and by how their history ends.
 * Most places go to the cases, who carry most of the information. Each class is sampled at even steps
 * through its people in order. Nothing is random, and the order of the cohort makes next to no difference.
 */
final class Thinning {
    private static final int PLACES = 240;
    private static final int PLACES_PER_VALUE = 40;
    private static final int LEAST_PER_CLASS = 8;

    /** The places for people with no finding, for each place of a case. */
    private static final double OTHERS = 0.5;

    private static final Comparator<History> LIKE_WITH_LIKE = Comparator.<History>comparingInt(
                    history -> Math.min(history.screens().size(), 2))
            .thenComparingInt(history -> (int) (2 * (history.ending().age() - history.lastSeen())))
            .thenComparingInt(history -> history.screens().size())
            .thenComparingDouble(History::entryAge)
            .thenComparingDouble(History::lastSeen);

    private Thinning() {}

    static List<Weighted> of(Model model, List<Weighted> people, int size) {
        var reader = new TraitReader(model);
        var classes = new LinkedHashMap<List<Object>, List<History>>();
        for (Weighted person : people) {
            History history = person.history();
            Traits traits = reader.read(history);
            List<Object> key = List.of(
                    traits.splitValues(),
                    traits.group(),
                    history.finding(),
                    history.ending() instanceof Ending.Clinical);
            classes.computeIfAbsent(key, added -> new ArrayList<>()).add(history);
        }
        double places = size
                * (PLACES
                        + PLACES_PER_VALUE
                                * (double) model.parameters().estimatedNames().size());
        double cases = (double) people.stream()
                        .filter(person -> isCase(person.history()))
                        .count()
                + 1;
        ToDoubleFunction<List<History>> claim =
                members -> members.size() * (isCase(members.get(0)) ? 1 : OTHERS * cases / people.size());
        double claims = classes.values().stream().mapToDouble(claim).sum();
        var sample = new ArrayList<Weighted>();
        for (List<History> members : classes.values()) {
            members.sort(LIKE_WITH_LIKE);
            int taken = Math.min(
                    members.size(), Math.max(LEAST_PER_CLASS, (int) (places * claim.applyAsDouble(members) / claims)));
            double step = (double) members.size() / taken;
            for (int i = 0; i < taken; i++) {
                sample.add(new Weighted(members.get((int) ((i + 0.5) * step)), step));
            }
        }
        return sample;
    }

    private static boolean isCase(History history) {
        return !(history.ending() instanceof Ending.Censored);
    }
}
