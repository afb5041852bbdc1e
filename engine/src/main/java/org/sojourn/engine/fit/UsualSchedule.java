package org.sojourn.engine.fit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.engine.history.CountGroup;
import org.sojourn.engine.history.CountRow;
import org.sojourn.engine.history.History;
import org.sojourn.engine.history.Screen;
import org.sojourn.engine.input.Decimals;
import org.sojourn.engine.likelihood.Evidence;
import org.sojourn.engine.model.Split;

/** The scenario that is typical of a programme's data: its commonest kind of person, screened as most people are. */
final class UsualSchedule {
    private static final int PEOPLE_LOOKED_AT = 5000;
    private static final double UNKNOWN_INTERVAL = 2;

    private record Seen(Map<String, String> covariates, List<Double> ages, double people) {}

    private UsualSchedule() {}

    /** As a scenario's options. */
    static Map<String, Object> of(Evidence evidence, Map<String, Double> typical) {
        long step = 1 + evidence.histories().count() / PEOPLE_LOOKED_AT;
        var count = new AtomicLong();
        List<Seen> all = Stream.concat(
                        evidence.histories()
                                .filter(history -> count.getAndIncrement() % step == 0)
                                .map(history -> seen(history, (double) step)),
                        evidence.counts().stream().map(UsualSchedule::seen))
                .toList();
        double age = Math.rint(
                quantile(all, each -> each.ages().stream().limit(1), 0.25).orElseThrow());
        double every = Math.max(
                0.5,
                Math.rint(2
                                * quantile(
                                                all,
                                                each -> IntStream.range(
                                                                1, each.ages().size())
                                                        .mapToObj(i -> each.ages()
                                                                        .get(i)
                                                                - each.ages().get(i - 1)),
                                                0.5)
                                        .orElse(UNKNOWN_INTERVAL))
                        / 2);
        double oldest = quantile(all, each -> each.ages().stream(), 0.95).orElseThrow();
        var set = new TreeMap<String, String>();
        commonest(all, "sex").ifPresent(sex -> set.put("sex", sex));
        for (Split split : evidence.model().splits()) {
            if (split.isCovariate() && split.isBanded()) {
                quantile(
                                all,
                                each -> Decimals.parse(each.covariates().getOrDefault(split.key(), "")).stream()
                                        .boxed(),
                                0.5)
                        .ifPresent(middle -> set.put(split.key(), Decimals.plain(middle)));
            } else if (!split.isBanded()) {
                set.put(
                        split.key(),
                        commonest(all, split.key()).orElse(split.labels().get(0)));
            }
        }
        typical.forEach((name, mean) -> {
            if (!name.equals(Split.AGE) && !name.equals(Split.ENTRY_AGE)) {
                set.put(name.toLowerCase(Locale.ROOT), Decimals.rounded(mean, 6));
            }
        });
        return new TreeMap<>(Map.of(
                "age",
                age,
                "every",
                every,
                "until",
                age + every * Math.max(0, Math.rint((oldest - age) / every)),
                "set",
                set));
    }

    private static Seen seen(History history, double people) {
        var covariates = new HashMap<>(history.covariates());
        history.screens().stream()
                .map(Screen::test)
                .filter(test -> !test.isEmpty())
                .findFirst()
                .ifPresent(test -> covariates.put(Split.TEST, test));
        return new Seen(
                covariates,
                history.screens().isEmpty()
                        ? List.of(history.entryAge())
                        : history.screens().stream().map(Screen::age).toList(),
                people);
    }

    private static Seen seen(CountGroup group) {
        var ages = new ArrayList<Double>();
        double age = group.age();
        for (CountRow row : group.rows()) {
            if (row.screened()) {
                ages.add(age);
            }
            age += row.years();
        }
        return new Seen(group.covariates(), ages, (double) group.people());
    }

    private static Optional<String> commonest(List<Seen> all, String name) {
        return all.stream()
                .filter(each -> each.covariates().containsKey(name))
                .collect(Collectors.groupingBy(
                        each -> each.covariates().getOrDefault(name, ""),
                        TreeMap::new,
                        Collectors.summingDouble(Seen::people)))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey);
    }

    private static Optional<Double> quantile(List<Seen> all, Function<Seen, Stream<Double>> figures, double share) {
        var weights = new TreeMap<Double, Double>();
        all.forEach(each -> figures.apply(each).forEach(figure -> weights.merge(figure, each.people(), Double::sum)));
        double left = share
                * weights.values().stream().mapToDouble(Double::doubleValue).sum();
        for (Map.Entry<Double, Double> figure : weights.entrySet()) {
            left -= figure.getValue();
            if (left <= 0) {
                return Optional.of(figure.getKey());
            }
        }
        return Optional.empty();
    }
}
