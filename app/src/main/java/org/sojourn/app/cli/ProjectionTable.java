package org.sojourn.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sojourn.engine.input.Decimals;

/** Lays a projection out for a terminal. */
final class ProjectionTable {
    private static final List<String> BY_ROUND = List.of(
            "overdiagnosis",
            "overdiagnosis_nonprogressive",
            "overdiagnosis_regression",
            "overdiagnosis_competing_death");

    private ProjectionTable() {}

    static String of(Object json) {
        JsonNode projection = new ObjectMapper().valueToTree(json);
        if (projection.has("error")) {
            return projection.get("error").asText() + "\n";
        }
        JsonNode scenario = projection.get("scenario");
        JsonNode estimands = projection.get("estimands");
        var text = new StringBuilder(projection.get("model").asText() + ", from age "
                + Decimals.plain(scenario.get("age").asDouble())
                + (scenario.hasNonNull("schedule")
                        ? ", schedule " + scenario.get("schedule").asText()
                        : "")
                + ", life table " + projection.get("life_table").asText() + ", "
                + projection.get("lifetime_weighting").asText() + " weighting\n\n");
        text.append(ResultTable.aligned(estimands.properties().stream()
                .filter(each -> !each.getKey().contains("["))
                .map(each -> List.of(each.getKey(), ResultTable.brief(each.getValue())))
                .toList()));
        if (projection.has("schedules")) {
            text.append('\n').append(schedules(projection.get("schedules")));
        } else if (!scenario.get("screens").isEmpty()) {
            text.append('\n').append(rounds(scenario.get("screens"), estimands));
        }
        return text.append("\nTimes are in years, and shares run from 0 to 1.\n")
                .toString();
    }

    private static String rounds(JsonNode ages, JsonNode estimands) {
        List<String> names = BY_ROUND.stream().filter(estimands::has).toList();
        var rows = new ArrayList<>(List.of(Stream.concat(
                        Stream.of("screen", "age"), names.stream().map(name -> name.replace("overdiagnosis_", "")))
                .toList()));
        IntStream.rangeClosed(1, ages.size())
                .forEach(round -> rows.add(Stream.concat(
                                Stream.of(
                                        String.valueOf(round),
                                        Decimals.plain(ages.get(round - 1).asDouble())),
                                names.stream().map(name -> ResultTable.brief(estimands.get(name + "[" + round + "]"))))
                        .toList()));
        return ResultTable.aligned(rows);
    }

    private static String schedules(JsonNode all) {
        var rows = new ArrayList<List<String>>();
        BiConsumer<String, Function<JsonNode, String>> add = (name, cell) -> rows.add(
                Stream.concat(Stream.of(name), all.valueStream().map(cell)).toList());
        add.accept("", schedule -> schedule.get("schedule").asText());
        all.get(0).get("estimands").fieldNames().forEachRemaining(name -> {
            add.accept(
                    name,
                    schedule -> ResultTable.brief(schedule.get("estimands").get(name)));
            add.accept(
                    "  less the first",
                    schedule -> schedule.equals(all.get(0))
                            ? ""
                            : ResultTable.brief(
                                    schedule.get("difference_from_first").get(name)));
        });
        add.accept("beaten by another", schedule -> schedule.get("unbeaten").asBoolean() ? "no" : "yes");
        return ResultTable.aligned(rows);
    }
}
