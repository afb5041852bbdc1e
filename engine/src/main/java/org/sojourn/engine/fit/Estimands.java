package org.sojourn.engine.fit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sojourn.engine.markov.MeanSojourn;
import org.sojourn.engine.model.ByStratum;
import org.sojourn.engine.model.Derived;
import org.sojourn.engine.model.Distribution;
import org.sojourn.engine.model.GroupCovariance;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.SemiMarkov;
import org.sojourn.engine.semimarkov.Curve;

/** The quantities that a fit reports besides its parameters. Each supplier makes an instance for one thread. */
final class Estimands {
    private Estimands() {}

    /** Those that follow from the values alone. */
    static List<Supplier<Derived>> ofModel(Model model, Map<String, Double> typical) {
        var all = new ArrayList<Supplier<Derived>>();
        if (model.family() instanceof SemiMarkov family) {
            SemiMarkov.Law law = family.sojourn();
            BiConsumer<String, ToDoubleFunction<Curve>> add = (name, figure) -> all.add(() -> new ByStratum(
                    model.parameters(),
                    name,
                    List.of(law.first(), law.second()),
                    typical,
                    given -> figure.applyAsDouble(new Curve(law.distribution(), given[0], given[1]))));
            add.accept("mst", Curve::mean);
            add.accept("median_sojourn_time", curve -> curve.exceededBy(0.5));
        } else if (model.markov().mstFrom().isPresent()) {
            all.add(() -> MeanSojourn.of(model, typical));
        }
        model.parameters().effects().ifPresent(effects -> all.add(() -> new GroupCovariance(model.parameters())));
        return all;
    }

    /** Takes out each mean sojourn time that does not exist, and says so. */
    static void dropEndlessMeans(Model model, Map<String, Summary> estimands, List<String> warnings) {
        if (model.family() instanceof SemiMarkov family
                && family.sojourn().distribution() == Distribution.LOGLOGISTIC
                && estimands
                        .entrySet()
                        .removeIf(each -> isSojournTime(each.getKey())
                                && Double.isInfinite(each.getValue().estimate()))) {
            warnings.add(
                    "A log-logistic sojourn time has no mean where its shape is 1 or less, and this fit reaches such shapes. The median, `median_sojourn_time`, is given instead.");
        }
    }

    static boolean isSojournTime(String name) {
        return name.equals("mst") || name.startsWith("mst[");
    }

    /** The first estimand, which is the sojourn time, and the estimated values, each over some whole vectors. */
    static Map<String, double[]> columns(Model model, Map<String, Double> typical, List<double[]> vectors) {
        var columns = new LinkedHashMap<String, double[]>();
        BiConsumer<List<String>, List<double[]>> add = (names, rows) -> IntStream.range(0, names.size())
                .forEach(i -> columns.put(
                        names.get(i), rows.stream().mapToDouble(row -> row[i]).toArray()));
        ofModel(model, typical).stream()
                .limit(1)
                .map(Supplier::get)
                .forEach(each ->
                        add.accept(each.names(), vectors.stream().map(each::at).toList()));
        add.accept(model.parameters().estimatedNames(), vectors);
        return columns;
    }
}
