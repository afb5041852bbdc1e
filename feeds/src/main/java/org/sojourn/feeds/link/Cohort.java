package org.sojourn.feeds.link;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sojourn.engine.history.CountGroup;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.history.History;
import org.sojourn.engine.input.InputException;

/** Gathers people at a cut into a data set, counting who is left out and why, and what is odd about the rest. */
public final class Cohort {
    private static final double MOST_FOUND_ELSEWHERE = 0.02;
    private static final int MOST_SHARED = 10_000;

    private final Cut cut;
    private final boolean keeps;
    private final RegistryWatch registry;
    private final List<History> histories = new ArrayList<>();
    private final Map<Map<String, String>, Map<String, String>> shared = new HashMap<>();
    private final Map<String, Long> excluded = new TreeMap<>();
    private final Map<String, Long> flagged = new TreeMap<>();
    private final long[] ends = new long[Linked.End.values().length];
    private long received;
    private long endless;
    private long uncut;

    /** @param keeps false if only the quality report is wanted */
    public Cohort(Optional<LocalDate> completeTo, int windowDays, boolean keeps) {
        this.keeps = keeps;
        cut = new Cut(completeTo, windowDays);
        registry = new RegistryWatch(completeTo);
        Stream.of(Flag.values()).forEach(flag -> flagged.put(flag.word(), 0L));
    }

    public Cut.Outcome add(String person, Linked linked) {
        received++;
        registry.add(linked);
        linked.flags().forEach(flag -> flagged.merge(flag.word(), 1L, Long::sum));
        Cut.Outcome outcome = cut.apply(person, linked);
        if (outcome instanceof Cut.Included included) {
            if (keeps) {
                histories.add(sharing(included.history()));
            }
            ends[included.end().ordinal()]++;
            uncut += cut.hasDate() && linked.birthDate() == null ? 1 : 0;
        } else if (outcome instanceof Cut.Excluded left) {
            excluded.merge(left.reason().word(), 1L, Long::sum);
        } else {
            endless++;
        }
        return outcome;
    }

    /** People with equal covariates share one map, which halves the memory of a large cohort. */
    private History sharing(History history) {
        Map<String, String> same = shared.size() < MOST_SHARED
                ? shared.computeIfAbsent(history.covariates(), Map::copyOf)
                : Map.copyOf(history.covariates());
        return new History(history.person(), same, history.entryAge(), history.screens(), history.ending());
    }

    /** Why there can be no data set yet, and what would mend it. */
    public Optional<String> waitingFor() {
        if (endless == 0) {
            return Optional.empty();
        }
        return Optional.of(
                people(endless) + " no end of follow-up: no finding, death or exit, and "
                        + (cut.hasDate()
                                ? "no birth date that would turn the completeness date into an age. Give each a `birth_date` or an `exit` event."
                                : "no completeness date. Say up to which date the registry is complete, with --complete-to or a `complete` event."));
    }

    /** Throws an {@link InputException} while it is {@link #waitingFor} something. */
    public Dataset dataset(List<CountGroup> counts) {
        waitingFor().ifPresent(reason -> {
            throw new InputException(reason);
        });
        var warnings = new ArrayList<String>();
        if (!excluded.isEmpty()) {
            warnings.add("People left out: "
                    + excluded.entrySet().stream()
                            .map(each -> each.getValue() + " " + each.getKey())
                            .collect(Collectors.joining(", "))
                    + ".");
        }
        warnings.addAll(warnings());
        if (!histories.isEmpty() && !counts.isEmpty()) {
            warnings.add(
                    "Histories and a count table are fitted together as different people; if the table counts the same people, the intervals are too narrow.");
        }
        return new Dataset(Collections.unmodifiableList(histories), counts, warnings);
    }

    private List<String> warnings() {
        var warnings = new ArrayList<String>();
        long elsewhere = count(Linked.End.FOUND_ELSEWHERE);
        long diagnoses = elsewhere + count(Linked.End.DIAGNOSED) + count(Linked.End.CLINICAL);
        if ((double) elsewhere > MOST_FOUND_ELSEWHERE * (double) diagnoses) {
            warnings.add(elsewhere + " of " + diagnoses
                    + " diagnoses were found by screening outside the programme, and are censored there."
                    + " Only people with disease can be found elsewhere, so sojourn time and onset come out too low.");
        }
        if (diagnoses == 0 && flagged.getOrDefault(Flag.DIAGNOSED_BUT_NEVER_ENTERED.word(), 0L) > 0) {
            warnings.add(
                    "No diagnosis belongs to anyone who was screened. The registry and the screening files may write ids differently; for NAACCR files, `naaccr: person_id` in the mapping sets how.");
        }
        registry.fallOff().ifPresent(warnings::add);
        if (uncut > 0) {
            warnings.add(
                    people(uncut) + " ages but no birth date, so the completeness date cannot be applied to them.");
        }
        return warnings;
    }

    /** The quality report, as plain maps, lists, numbers and text. All its counts are of people. */
    public Map<String, Object> quality() {
        var outcomes = new LinkedHashMap<String, Long>();
        outcomes.put("screen_detected", count(Linked.End.ASSESSED) + count(Linked.End.DIAGNOSED));
        outcomes.put("clinical", count(Linked.End.CLINICAL));
        outcomes.put("censored", count(Linked.End.OPEN) + count(Linked.End.LEFT) + count(Linked.End.FOUND_ELSEWHERE));
        var json = new LinkedHashMap<String, Object>();
        json.put("received", received);
        json.put("excluded", excluded);
        json.put("without_end_of_follow_up", endless);
        json.put("analysed", Arrays.stream(ends).sum());
        json.put("outcomes", outcomes);
        json.put("flags", flagged);
        json.put("registry", registry.toJson());
        json.put(
                "warnings",
                Stream.concat(waitingFor().stream(), warnings().stream()).toList());
        return json;
    }

    private long count(Linked.End end) {
        return ends[end.ordinal()];
    }

    private static String people(long count) {
        return count == 1 ? "1 person has" : count + " people have";
    }
}
