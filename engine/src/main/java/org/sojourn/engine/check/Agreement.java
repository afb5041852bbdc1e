package org.sojourn.engine.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.input.Decimals;
import org.sojourn.engine.input.Json;
import org.sojourn.engine.likelihood.Evidence;
import org.sojourn.engine.likelihood.Tally;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.Split;
import org.sojourn.engine.sampler.Workers;

/** Observed against expected findings, by stratum, round and finding, with the figures that sum the table up. */
public final class Agreement {
    private static final int MOST_STRATA = 12;
    private static final int MOST_ROWS = 600;
    private static final int PEOPLE_AT_ONCE = 12_500;

    /** Below this many expected findings, a cell's Pearson residual is too skewed to be pointed at. */
    private static final double RELIABLE = 5;

    private record Key(String stratum, int round, int stage, String finding) {}

    private static final class Row {
        double observed;
        double atRisk;
        double centre;
        double expected;

        /** At each draw. */
        double[] drawn = new double[0];
    }

    private final Map<Key, Row> rows = new TreeMap<>(Comparator.comparing(Key::stratum)
            .thenComparingInt(Key::round)
            .thenComparingInt(Key::stage)
            .thenComparing(Key::finding));
    private final List<double[]> draws;

    /**
     * Every person is counted at the central values. On a large cohort, a weighted sample then tells by what factor
     * each draw moves each expected number.
     *
     * @param draws empty for a fit that has only its optimum
     */
    public Agreement(Evidence evidence, double[] centre, List<double[]> draws, Workers workers, Runnable meanwhile) {
        this.draws = draws;
        evidence.by(shown(evidence.model())).forEach((stratum, own) -> {
            String name = String.join(",", stratum.labels());
            List<Evidence> parts = own.parts(PEOPLE_AT_ONCE);
            workers.run(parts.size(), part -> count(name, parts.get(part), centre), meanwhile)
                    .forEach(counted -> counted.forEach(this::add));
            if (!draws.isEmpty()) {
                spread(name, pooled(own.rough().orElse(own)), centre, workers, meanwhile);
            }
        });
        rows.values().removeIf(row -> row.observed == 0 && !(row.centre > 1e-9));
        for (Row row : rows.values()) {
            if (row.drawn.length < draws.size()) {
                row.drawn = DoubleStream.generate(() -> row.centre)
                        .limit(draws.size())
                        .toArray();
            }
            row.expected = draws.isEmpty() ? row.centre : StatUtils.mean(row.drawn);
        }
    }

    private static List<Split> shown(Model model) {
        var splits = new ArrayList<Split>();
        int strata = 1;
        for (Split split : model.splits()) {
            if (split.isPersonal() && strata * split.labels().size() <= MOST_STRATA) {
                splits.add(split);
                strata *= split.labels().size();
            }
        }
        return splits;
    }

    private static Tally pooled(Evidence evidence) {
        return new Tally(evidence, (history, screen) -> List.of());
    }

    private static Key key(String stratum, Tally.Cell cell) {
        return new Key(stratum, cell.round(), cell.stage(), cell.finding());
    }

    private static Map<Key, Row> count(String stratum, Evidence part, double[] centre) {
        Tally tally = pooled(part);
        double[] expected = tally.expectedOnce(centre);
        double[] observed = tally.observed();
        double[] atRisk = tally.atRisk();
        var counted = new HashMap<Key, Row>();
        for (int cell = 0; cell < expected.length; cell++) {
            Row row = counted.computeIfAbsent(key(stratum, tally.cells().get(cell)), added -> new Row());
            row.observed += observed[cell];
            row.atRisk += atRisk[cell];
            row.centre += expected[cell];
        }
        return counted;
    }

    private void add(Key key, Row more) {
        Row row = rows.computeIfAbsent(key, added -> new Row());
        row.observed += more.observed;
        row.atRisk += more.atRisk;
        row.centre += more.centre;
    }

    private void spread(String stratum, Tally sample, double[] centre, Workers workers, Runnable meanwhile) {
        double[] base = sample.evaluator().expected(centre);
        List<double[]> moved = workers.map(draws, () -> sample.evaluator()::expected, meanwhile);
        IntStream.range(0, base.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        cell -> key(stratum, sample.cells().get(cell))))
                .forEach((key, cells) -> {
                    ToDoubleFunction<double[]> sum = expected ->
                            cells.stream().mapToDouble(cell -> expected[cell]).sum();
                    Row row = requireNonNull(rows.get(key));
                    double scale = row.centre / sum.applyAsDouble(base);
                    if (Double.isFinite(scale)) {
                        row.drawn = moved.stream()
                                .mapToDouble(sum)
                                .map(expected -> scale * expected)
                                .toArray();
                    }
                });
    }

    private static double pearson(double observed, double expected) {
        return observed == expected ? 0 : (observed - expected) * (observed - expected) / expected;
    }

    public double chiSquare() {
        return rows.values().stream()
                .mapToDouble(row -> pearson(row.observed, row.expected))
                .sum();
    }

    private double rSquared() {
        double mean = rows.values().stream()
                .mapToDouble(row -> row.observed)
                .average()
                .orElse(0);
        return 1
                - rows.values().stream()
                                .mapToDouble(row -> Math.pow(row.observed - row.expected, 2))
                                .sum()
                        / rows.values().stream()
                                .mapToDouble(row -> Math.pow(row.observed - mean, 2))
                                .sum();
    }

    /** The share of draws at which replicated counts lie further from the expected ones than the real counts do. */
    public double predictiveP(long seed) {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(~seed);
        double further = 0;
        for (int draw = 0; draw < draws.size(); draw++) {
            double excess = 0;
            for (Row row : rows.values()) {
                double expected = row.drawn[draw];
                excess += pearson(replicate(expected, row.atRisk, random), expected) - pearson(row.observed, expected);
            }
            further += excess >= 0 ? 1 : 0;
        }
        return further / draws.size();
    }

    /** A binomial count, or a Poisson one for infinitely many at risk, by the gaps between successes. */
    private static double replicate(double expected, double atRisk, UniformRandomProvider random) {
        double chance = Math.min(1, expected / atRisk);
        if (!(expected < 400)) {
            return expected
                    + Math.sqrt(expected * (1 - chance))
                            * ZigguratSampler.NormalizedGaussian.of(random).sample();
        }
        ZigguratSampler.Exponential waits = ZigguratSampler.Exponential.of(random);
        boolean poisson = Double.isInfinite(atRisk);
        double rate = -Math.log1p(-chance);
        int count = -1;
        for (double left = poisson ? expected : atRisk; left >= 0; count++) {
            left -= poisson ? waits.sample() : Math.floor(waits.sample() / rate) + 1;
        }
        return count;
    }

    /** The usual chi-square test for a fit with so many estimated values; NaN if they use up the cells. */
    public double classicalP(int estimated) {
        int freedom = rows.size() - estimated;
        return freedom < 1 ? Double.NaN : RegularizedGamma.Q.value(freedom / 2.0, chiSquare() / 2);
    }

    public Map<String, @Nullable Object> figures() {
        var figures = new LinkedHashMap<String, @Nullable Object>();
        figures.put("chi_square", Json.number(chiSquare()));
        figures.put("cells", rows.size());
        figures.put("r_squared", Json.number(rSquared()));
        figures.put(
                "observed_expected",
                rows.entrySet().stream()
                        .limit(MOST_ROWS)
                        .map(row -> json(row.getKey(), row.getValue()))
                        .toList());
        return figures;
    }

    private static Map<String, @Nullable Object> json(Key key, Row row) {
        var json = new LinkedHashMap<String, @Nullable Object>();
        json.put("stratum", key.stratum());
        json.put("round", key.round());
        json.put("stage", key.stage() == 0 ? "screen" : key.stage() == 1 ? "interval" : "interval " + key.stage());
        json.put("finding", key.finding());
        json.put("observed", Math.round(row.observed));
        json.put("expected", Json.number(row.expected));
        return json;
    }

    /** Says where the fit is worst, if the p-value is below 0.01. */
    public List<String> warnings(double p) {
        if (!(p < 0.01)) {
            return List.of();
        }
        String worst = rows.entrySet().stream()
                .max(Comparator.comparingDouble(row -> Math.abs(row.getValue().observed - row.getValue().expected)
                        / Math.sqrt(Math.max(RELIABLE, row.getValue().expected))))
                .map(row -> describe(row.getKey()) + ", where it expects too "
                        + (row.getValue().expected > row.getValue().observed ? "many" : "few"))
                .orElseThrow();
        return List.of("The model does not reproduce the data (chi-square " + Decimals.rounded(chiSquare(), 3) + " on "
                + rows.size()
                + " counts, p below 0.01), so its estimates may be off by more than their intervals show. It does worst for "
                + worst + ".");
    }

    private static String describe(Key key) {
        String when = key.round() == 0
                ? "surfacing without a screen"
                : (key.stage() == 0 ? "found at round " : "surfacing after round ") + key.round();
        return "`" + key.finding() + "` " + when + (key.stratum().isEmpty() ? "" : " in the stratum " + key.stratum());
    }
}
