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

    int length() {
        return terms.length;
    }

    int term(int index) {
        return terms[index];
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
