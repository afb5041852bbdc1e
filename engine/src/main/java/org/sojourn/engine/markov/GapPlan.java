package org.sojourn.engine.markov;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sojourn.engine.history.History;

/**
 * The order in which to tabulate exp(Q t) for every gap in the data, a regime being one set of rates Q. A regime's
 * gaps are sorted, and each matrix is the one before it times that of their difference. Differences repeat (most are
 * one day), so thousands of gaps need only a few true exponentials.
 *
 * <p>Matrices lie in numbered cells; cell 0 is the identity.
 */
final class GapPlan {
    record Gap(int regime, double days) {}

    /** A cell that holds a true exponential. */
    record Base(int cell, double years) {}

    /**
     * @param products triples of cells (left, right, result), in the order of computing
     */
    @SuppressWarnings("ArrayRecordComponent") // read in the hot loop, and never compared
    record Regime(List<Base> bases, int[] products) {}

    private final List<Regime> regimes = new ArrayList<>();
    private final int[] cellOfGap;
    private int cells = 1;

    /** Gap 0 must be the empty one. */
    GapPlan(List<Gap> gaps, int regimeCount) {
        cellOfGap = new int[gaps.size()];
        Map<Integer, List<Integer>> byRegime = IntStream.range(1, gaps.size())
                .boxed()
                .sorted(Comparator.comparingDouble(gap -> gaps.get(gap).days()))
                .collect(Collectors.groupingBy(gap -> gaps.get(gap).regime()));
        for (int regime = 0; regime < regimeCount; regime++) {
            regimes.add(plan(byRegime.getOrDefault(regime, List.of()), gaps));
        }
    }

    private Regime plan(List<Integer> sorted, List<Gap> gaps) {
        var bases = new LinkedHashMap<Double, Base>();
        IntStream.Builder products = IntStream.builder();
        double reached = 0;
        int last = 0;
        for (int gap : sorted) {
            double days = gaps.get(gap).days();
            int step = bases.computeIfAbsent(days - reached, more -> new Base(cells++, more / History.DAYS_PER_YEAR))
                    .cell();
            if (last == 0) {
                last = step;
            } else {
                products.add(last).add(step).add(cells);
                last = cells++;
            }
            cellOfGap[gap] = last;
            reached = days;
        }
        return new Regime(List.copyOf(bases.values()), products.build().toArray());
    }

    List<Regime> regimes() {
        return regimes;
    }

    int cell(int gap) {
        return cellOfGap[gap];
    }

    int cells() {
        return cells;
    }
}
