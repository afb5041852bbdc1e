package org.sojourn.engine.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.sojourn.engine.history.CountRow;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.history.Ending;
import org.sojourn.engine.history.History;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.likelihood.Likelihood;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.TraitReader;
import org.sojourn.engine.model.Traits;

/** What can be said about a model and its data before any fitting. */
final class DataReview {
    private DataReview() {}

    static void requireSomethingToFit(Model model, Dataset data) {
        if (model.parameters().estimatedNames().isEmpty()) {
            throw new InputException("every parameter of the model is fixed; give at least one a prior");
        }
        data.requirePeople();
    }

    static List<String> warnings(Model model, Dataset data, Likelihood likelihood) {
        var warnings = new ArrayList<String>();
        List<String> names = model.parameters().estimatedNames();
        List<String> unread = IntStream.range(0, names.size())
                .filter(slot -> !likelihood.reads(slot))
                .mapToObj(names::get)
                .toList();
        if (!unread.isEmpty()) {
            warnings.add("Nobody in the data bears on " + Verdict.list(unread)
                    + ", so the prior alone decides what is shown there.");
        }
        List<History> histories =
                data.histories().stream().map(model.followUp()::limit).toList();
        List<CountRow> rows =
                data.counts().stream().flatMap(group -> group.rows().stream()).toList();
        if (histories.stream().noneMatch(history -> history.ending() instanceof Ending.Clinical)
                && rows.stream().allMatch(row -> row.leftAfterInterval() == row.leftAfterScreen())) {
            warnings.add(
                    "The data hold no interval cancer at all, so they set no upper limit on sojourn time or sensitivity. Check that the registry's records have been delivered.");
        }
        if (histories.stream().noneMatch(history -> history.ending() instanceof Ending.Detected)
                && rows.stream().allMatch(row -> row.leftAfterScreen() == row.atRisk())) {
            warnings.add(
                    "No screen in the data found anything. Check that positive tests and their work-up have been delivered.");
        }
        return warnings;
    }

    /** The mean over people of each numeric covariate that the model's expressions use. */
    static Map<String, Double> typical(Model model, Dataset data) {
        var reader = new TraitReader(model);
        var means = new TreeMap<String, Double>();
        if (reader.numbers().isEmpty()) {
            return means;
        }
        double people = (double) data.people();
        BiConsumer<Traits, Long> add = (traits, count) ->
                traits.numbers().forEach((name, value) -> means.merge(name, value * count / people, Double::sum));
        data.histories().forEach(history -> add.accept(reader.read(history), 1L));
        data.counts().forEach(group -> add.accept(reader.read(group), group.people()));
        return means;
    }
}
