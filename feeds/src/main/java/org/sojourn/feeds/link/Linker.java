package org.sojourn.feeds.link;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.history.History;
import org.sojourn.engine.history.Screen;
import org.sojourn.feeds.event.Happening;
import org.sojourn.feeds.event.Kind;
import org.sojourn.feeds.event.Time;

/** Applies the linking rules to the events that stand for one person. Times are days since birth. */
final class Linker {
    private static final double NEVER = Double.POSITIVE_INFINITY;

    private record Dated(double day, double age, Happening what) {
        boolean foundSomething() {
            return !what.finding().isEmpty() && !what.finding().equals(Screen.NONE);
        }

        boolean isPositive() {
            return what.result().equals(Happening.POSITIVE);
        }
    }

    /** Within a day, negative tests come before positive ones, so that a finding does not hide them. */
    private static final Comparator<Dated> IN_ORDER = Comparator.comparingDouble(Dated::day)
            .thenComparing(each -> each.what().result())
            .thenComparing(each -> each.what().test())
            .thenComparing(each -> each.what().finding())
            .thenComparing(each -> each.what().detection());

    private final Rules rules;
    private final @Nullable LocalDate birth;
    private final Map<String, String> covariates;
    private final List<Dated> events;

    Linker(Rules rules, @Nullable LocalDate birth, Map<String, String> covariates, List<Happening> standing) {
        this.rules = rules;
        this.birth = birth;
        this.covariates = covariates;
        events = standing.stream()
                .filter(each -> !each.result().equals(Happening.INADEQUATE))
                .filter(each -> each.kind() != Kind.DIAGNOSIS || rules.covers(each.site()))
                .map(each -> dated(each, birth))
                .sorted(IN_ORDER)
                .toList();
    }

    /** The day is NaN for a date with no birth date. */
    private static Dated dated(Happening happening, @Nullable LocalDate birth) {
        if (happening.time() instanceof Time.AtAge at) {
            return new Dated(at.years() * History.DAYS_PER_YEAR, at.years(), happening);
        }
        var on = (Time.OnDate) requireNonNull(happening.time());
        double day = birth == null ? Double.NaN : (double) (on.date().toEpochDay() - birth.toEpochDay());
        return new Dated(day, day / History.DAYS_PER_YEAR, happening);
    }

    Linked link() {
        if (events.stream().anyMatch(each -> Double.isNaN(each.day()))) {
            return Linked.excluded(birth, Exclusion.NO_BIRTH_DATE, 0);
        }
        if (events.stream().anyMatch(each -> each.day() < 0)) {
            return Linked.excluded(birth, Exclusion.BEFORE_BIRTH, 0);
        }
        double entry = age(first(Kind.SCREEN, Kind.ENTRY));
        double left = age(first(Kind.DEATH, Kind.EXIT));
        Optional<Dated> diagnosis = first(Kind.DIAGNOSIS, Kind.DIAGNOSIS);
        if (entry == NEVER || entry > left) {
            return Linked.excluded(birth, Exclusion.NOT_ENTERED, 0);
        }
        if (age(diagnosis) < entry) {
            return Linked.excluded(birth, Exclusion.PRIOR_CANCER, entry);
        }
        var screens = new ArrayList<Screen>();
        for (Dated test : events) {
            if (test.what().kind() == Kind.SCREEN && test.age() <= Math.min(left, age(diagnosis))) {
                Optional<Dated> claimed = diagnosis.filter(each -> claims(test, each));
                String finding = claimed.map(each -> each.what().finding()).orElseGet(() -> workUpFinding(test));
                screens.add(new Screen(test.age(), test.what().test(), finding));
                if (!finding.equals(Screen.NONE)) {
                    return ended(
                            entry,
                            screens,
                            claimed.isPresent() ? Linked.End.DIAGNOSED : Linked.End.ASSESSED,
                            test.age(),
                            "");
                }
            }
        }
        if (diagnosis.isEmpty() || age(diagnosis) > left) {
            return ended(entry, screens, left == NEVER ? Linked.End.OPEN : Linked.End.LEFT, left, "");
        }
        Happening found = diagnosis.get().what();
        return found.detection().equals(Happening.BY_SCREEN)
                ? ended(entry, screens, Linked.End.FOUND_ELSEWHERE, age(diagnosis), "")
                : ended(entry, screens, Linked.End.CLINICAL, age(diagnosis), found.finding());
    }

    private boolean claims(Dated test, Dated diagnosis) {
        String detection = diagnosis.what().detection();
        if (!test.isPositive() || !inWindow(test, diagnosis) || detection.equals(Happening.CLINICAL)) {
            return false;
        }
        return detection.equals(Happening.BY_SCREEN)
                || workUps(test).noneMatch(each -> !each.foundSomething() && each.day() < diagnosis.day());
    }

    /** Of several findings in one episode, cancer outranks the others, and otherwise the last stands. */
    private String workUpFinding(Dated test) {
        return workUps(test)
                .filter(Dated::foundSomething)
                .map(each -> each.what().finding())
                .reduce((earlier, later) -> earlier.equals(Happening.CANCER) ? earlier : later)
                .orElse(Screen.NONE);
    }

    /** A finding on the test's own row is a work-up on the day of the test. */
    private Stream<Dated> workUps(Dated test) {
        if (!test.isPositive()) {
            return Stream.empty();
        }
        return Stream.concat(
                Stream.of(test).filter(row -> !row.what().finding().isEmpty()),
                events.stream().filter(each -> each.what().kind() == Kind.ASSESSMENT && inWindow(test, each)));
    }

    /** The half day takes up the rounding of ages that were given in years. */
    private boolean inWindow(Dated test, Dated later) {
        return later.day() >= test.day() && later.day() - test.day() < rules.windowDays() + 0.5;
    }

    private Optional<Dated> first(Kind one, Kind other) {
        return events.stream()
                .filter(each -> each.what().kind() == one || each.what().kind() == other)
                .findFirst();
    }

    private static double age(Optional<Dated> event) {
        return event.map(Dated::age).orElse(NEVER);
    }

    private Linked ended(double entry, List<Screen> screens, Linked.End end, double age, String finding) {
        return new Linked(birth, covariates, null, entry, List.copyOf(screens), end, age, finding);
    }
}
