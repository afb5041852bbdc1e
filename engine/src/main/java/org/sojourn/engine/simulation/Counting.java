package org.sojourn.engine.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sojourn.engine.history.CountGroup;
import org.sojourn.engine.history.CountRow;
import org.sojourn.engine.history.Ending;
import org.sojourn.engine.history.History;
import org.sojourn.engine.history.Screen;
import org.sojourn.engine.input.Place;
import org.sojourn.engine.model.Family;

/** Counts the histories of people who keep to one schedule exactly, as a count table has them. */
public final class Counting {
    private Counting() {}

    /** The plan of someone who comes to every round, and is followed for one more interval after the last. */
    public static History plan(double age, Map<String, String> covariates, double every, int rounds) {
        return new History(
                "",
                covariates,
                age,
                IntStream.range(0, rounds)
                        .mapToObj(round -> new Screen(age + round * every, "", Screen.NONE))
                        .toList(),
                new Ending.Censored(age + rounds * every));
    }

    /** @param histories of people with the same plan */
    public static CountGroup count(Family family, List<History> histories, double every, int rounds) {
        var rows = new ArrayList<CountRow>();
        for (int round = 1; round <= rounds; round++) {
            int reached = round;
            List<History> screened = histories.stream()
                    .filter(each -> each.screens().size() >= reached)
                    .toList();
            BiFunction<List<String>, Class<?>, Map<String, Long>> ended = (findings, how) -> findings.stream()
                    .collect(Collectors.toMap(
                            finding -> finding,
                            finding -> screened.stream()
                                    .filter(each -> each.screens().size() == reached
                                            && how.isInstance(each.ending())
                                            && each.finding().equals(finding))
                                    .count()));
            rows.add(new CountRow(
                    Place.of("simulation"),
                    true,
                    screened.size(),
                    ended.apply(family.screenFindings(), Ending.Detected.class),
                    every,
                    ended.apply(family.clinicalFindings(), Ending.Clinical.class)));
        }
        return new CountGroup(histories.get(0).entryAge(), histories.get(0).covariates(), rows);
    }
}
