package org.sojourn.engine.sampler;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Draws of several quantities from chains of equal length. */
public final class Draws {
    private final int chains;
    private final double[][] rows;

    /** @param rows a row for each draw, chain after chain */
    public Draws(int chains, List<double[]> rows) {
        if (rows.isEmpty() || rows.size() % chains != 0) {
            throw new IllegalArgumentException(rows.size() + " draws do not make " + chains + " equal chains");
        }
        this.chains = chains;
        this.rows = rows.toArray(double[][]::new);
    }

    public int chains() {
        return chains;
    }

    public int size() {
        return rows.length;
    }

    public int width() {
        return rows[0].length;
    }

    public double[] row(int draw) {
        return rows[draw].clone();
    }

    /** One quantity, chain after chain. */
    public double[] column(int quantity) {
        return Arrays.stream(rows).mapToDouble(row -> row[quantity]).toArray();
    }

    /** Other quantities, computed from each draw in turn. */
    public Draws map(UnaryOperator<double[]> derive) {
        return new Draws(chains, Arrays.stream(rows).map(derive).toList());
    }

    /** At most so many rows, spread evenly over the chains. */
    public List<double[]> thinned(int most) {
        int count = Math.min(most, rows.length);
        return IntStream.range(0, count)
                .mapToObj(i -> row((int) ((long) i * rows.length / count)))
                .toList();
    }
}
