package org.sojourn.engine.projection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.fit.Summary;
import org.sojourn.engine.input.Json;

/** A curve with its 95 % band, as JSON. */
final class Band {
    private Band() {}

    /** @param curves for each draw, a figure at each x */
    static Map<String, Object> of(double[] x, List<double[]> curves) {
        List<Summary> points = IntStream.range(0, x.length)
                .mapToObj(i -> Summary.over(curves, i))
                .toList();
        var json = new LinkedHashMap<String, Object>();
        json.put("x", rounded(Arrays.stream(x)));
        json.put("estimate", rounded(points.stream().mapToDouble(Summary::estimate)));
        json.put("lower", rounded(points.stream().mapToDouble(Summary::lower)));
        json.put("upper", rounded(points.stream().mapToDouble(Summary::upper)));
        return json;
    }

    /** The density between each two edges, from distribution functions at the edges. */
    static Map<String, Object> density(double[] edges, List<double[]> functions) {
        return of(
                IntStream.range(1, edges.length)
                        .mapToDouble(i -> (edges[i - 1] + edges[i]) / 2)
                        .toArray(),
                functions.stream()
                        .map(at -> IntStream.range(1, edges.length)
                                .mapToDouble(i -> (at[i] - at[i - 1]) / (edges[i] - edges[i - 1]))
                                .toArray())
                        .toList());
    }

    static double[] grid(double from, double step, int steps) {
        return IntStream.rangeClosed(0, steps).mapToDouble(i -> from + i * step).toArray();
    }

    private static List<@Nullable Double> rounded(DoubleStream values) {
        var list = new ArrayList<@Nullable Double>();
        values.forEach(value -> list.add(Json.rounded(value)));
        return list;
    }
}
