package org.sojourn.engine.markov;

import java.util.List;

/** Distinct paths in flat arrays, as offsets into {@link Tables}. Shared by all threads. */
final class PathTable {
    final int[] starts;
    final int[] offsets;
    final int longest;

    PathTable(List<Path> paths, GapPlan plan, int width) {
        starts = new int[paths.size() + 1];
        offsets = new int[paths.stream().mapToInt(Path::length).reduce(0, Math::addExact)];
        longest = paths.stream().mapToInt(Path::length).max().orElse(1);
        int at = 0;
        for (int p = 0; p < paths.size(); p++) {
            Path path = paths.get(p);
            for (int i = 0; i < path.length(); i++) {
                offsets[at++] = i % 2 == 0 ? path.term(i) * width : plan.cell(path.term(i)) * width * width;
            }
            starts[p + 1] = at;
        }
    }

    int size() {
        return starts.length - 1;
    }
}
