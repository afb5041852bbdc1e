package org.sojourn.engine.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One level of each of several splits. */
public record Stratum(List<Split> splits, List<Integer> levels) {
    /** Every combination of levels, the last split changing fastest. */
    public static List<Stratum> all(List<Split> splits) {
        List<List<Integer>> combinations = List.of(List.of());
        for (Split split : splits) {
            combinations = combinations.stream()
                    .flatMap(head -> IntStream.range(0, split.labels().size())
                            .mapToObj(level -> Stream.concat(head.stream(), Stream.of(level))
                                    .toList()))
                    .toList();
        }
        return combinations.stream().map(levels -> new Stratum(splits, levels)).toList();
    }

    /** The level of a split that one of this stratum's own refines. */
    public int level(Split split) {
        for (int i = 0; i < splits.size(); i++) {
            if (splits.get(i).key().equals(split.key())) {
                return split.containing(splits.get(i), levels.get(i));
            }
        }
        throw new IllegalArgumentException("not split by " + split.key());
    }

    /** An output name such as {@code onset[male,65+]}. */
    public String label(String name, String... more) {
        var labels = new ArrayList<String>();
        for (int i = 0; i < splits.size(); i++) {
            labels.add(splits.get(i).labels().get(levels.get(i)));
        }
        labels.addAll(List.of(more));
        return labels.isEmpty() ? name : name + "[" + String.join(",", labels) + "]";
    }
}
