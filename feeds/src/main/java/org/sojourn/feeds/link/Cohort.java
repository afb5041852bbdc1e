package org.sojourn.feeds.link;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sojourn.engine.history.CountGroup;
import org.sojourn.engine.history.Dataset;
import org.sojourn.engine.history.History;
import org.sojourn.engine.input.InputException;

/** Gathers people at a cut into a data set, counting who is left out and why. */
public final class Cohort {
    private static final double MOST_FOUND_ELSEWHERE = 0.02;

    private final Cut cut;
    private final List<History> histories = new ArrayList<>();
    private final Map<Exclusion, Long> excluded = new EnumMap<>(Exclusion.class);
    private final Map<Linked.End, Long> ends = new EnumMap<>(Linked.End.class);
    private long endless;
    private long uncut;

    public Cohort(Cut cut) {
        this.cut = cut;
    }

    public Cut.Outcome add(String person, Linked linked) {
        Cut.Outcome outcome = cut.apply(person, linked);
        if (outcome instanceof Cut.Included included) {
            histories.add(included.history());
            ends.merge(included.end(), 1L, Long::sum);
            uncut += cut.hasDate() && linked.birthDate() == null ? 1 : 0;
        } else if (outcome instanceof Cut.Excluded left) {
            excluded.merge(left.reason(), 1L, Long::sum);
        } else {
            endless++;
        }
        return outcome;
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
                            .map(each -> each.getValue() + " " + each.getKey().word())
                            .collect(Collectors.joining(", "))
                    + ".");
        }
        long elsewhere = count(Linked.End.FOUND_ELSEWHERE);
        long diagnoses = elsewhere + count(Linked.End.DIAGNOSED) + count(Linked.End.CLINICAL);
        if ((double) elsewhere > MOST_FOUND_ELSEWHERE * (double) diagnoses) {
            warnings.add(elsewhere + " of " + diagnoses
                    + " diagnoses were found by screening outside the programme, and are censored there."
                    + " Only people with disease can be found elsewhere, so sojourn time and onset come out too low.");
        }
        if (uncut > 0) {
            warnings.add(
                    people(uncut) + " ages but no birth date, so the completeness date cannot be applied to them.");
        }
        if (!histories.isEmpty() && !counts.isEmpty()) {
            warnings.add(
                    "Histories and a count table are fitted together as different people; if the table counts the same people, the intervals are too narrow.");
        }
        return new Dataset(Collections.unmodifiableList(histories), counts, warnings);
    }

    private long count(Linked.End end) {
        return ends.getOrDefault(end, 0L);
    }

    private static String people(long count) {
        return count == 1 ? "1 person has" : count + " people have";
    }
}
