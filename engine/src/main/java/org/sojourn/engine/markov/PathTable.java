package org.sojourn.engine.markov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sojourn.engine.path.Numbering;

/**
 * Distinct paths, laid out for {@link ForwardPass}. Shared by all threads.
 *
 * <p>Each distinct pair of a gap and the vector after it is one step, whose matrix is tabulated once. Paths with
 * equally many steps lie side by side in blocks, so that the inner loops run across people: they are long, and no turn
 * waits for the one before. Common steps are numbered first, to stay together in the cache.
 */
final class PathTable {
    static final int LANES = 128;

    /** Paths of one length, a lane each. */
    static final class Block {
        final int[] paths;

        /** The offset of each lane's start vector. */
        final int[] starts;

        /** For each step in turn, the offset of each lane's matrix. */
        final int[][] steps;

        private Block(int[] paths, int[] starts, int[][] steps) {
            this.paths = paths;
            this.starts = starts;
            this.steps = steps;
        }
    }

    private record Step(int cell, int vector) {}

    final List<Block> blocks = new ArrayList<>();
    final int size;
    final int cost;

    /** For each step, the offsets in {@link Tables} of its gap's matrix and of its vector. */
    final int[] stepMatrices;

    final int[] stepVectors;

    PathTable(List<Path> paths, GapPlan plan, Shape shape) {
        size = paths.size();
        var steps = new Numbering<Step>();
        int[][] stepsOfPath = paths.stream()
                .map(path -> IntStream.range(0, path.steps())
                        .map(s -> steps.of(new Step(plan.cell(path.gap(s)), path.vector(s))))
                        .toArray())
                .toArray(int[][]::new);
        int[] uses = new int[steps.things().size()];
        Arrays.stream(stepsOfPath).flatMapToInt(Arrays::stream).forEach(step -> uses[step]++);
        cost = Arrays.stream(uses).sum();
        List<Integer> order = IntStream.range(0, uses.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(step -> Integer.numberOfLeadingZeros(uses[step] / 16))
                        .thenComparingInt(step -> steps.things().get(step).cell()))
                .toList();
        stepMatrices = order.stream()
                .mapToInt(step -> steps.things().get(step).cell() * shape.size)
                .toArray();
        stepVectors = order.stream()
                .mapToInt(step -> steps.things().get(step).vector() * shape.width)
                .toArray();
        int[] offsets = new int[uses.length];
        IntStream.range(0, offsets.length)
                .forEach(place -> offsets[order.get(place)] = Math.multiplyExact(place, shape.size));
        Map<Integer, List<Integer>> byLength = IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingInt(path -> offsets[stepsOfPath[path][0]]))
                .collect(Collectors.groupingBy(path -> stepsOfPath[path].length, TreeMap::new, Collectors.toList()));
        byLength.forEach((length, group) -> {
            for (int from = 0; from < group.size(); from += LANES) {
                int[] lanes = group.subList(from, Math.min(group.size(), from + LANES)).stream()
                        .mapToInt(Integer::intValue)
                        .toArray();
                blocks.add(new Block(
                        lanes,
                        Arrays.stream(lanes)
                                .map(path -> paths.get(path).start() * shape.width)
                                .toArray(),
                        IntStream.range(0, length)
                                .mapToObj(s -> Arrays.stream(lanes)
                                        .map(path -> offsets[stepsOfPath[path][s]])
                                        .toArray())
                                .toArray(int[][]::new)));
            }
        });
    }
}
