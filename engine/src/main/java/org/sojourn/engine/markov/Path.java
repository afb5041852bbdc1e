package org.sojourn.engine.markov;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A product whose sum over states is a probability: a start vector, then pairs of a gap to carry it over and a vector
 * to multiply it by, all as numbers in {@link Terms}.
 */
final class Path {
    private final int[] terms;

    Path(int[] terms) {
        this.terms = terms;
    }

    int start() {
        return terms[0];
    }

    int steps() {
        return terms.length / 2;
    }

    int gap(int step) {
        return terms[2 * step + 1];
    }

    int vector(int step) {
        return terms[2 * step + 2];
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Path path && Arrays.equals(terms, path.terms);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(terms);
    }
}
