package org.sojourn.feeds.file;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.history.Screen;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Place;
import org.sojourn.engine.input.Spelling;
import org.sojourn.feeds.event.Event;
import org.sojourn.feeds.event.Happening;
import org.sojourn.feeds.event.Kind;
import org.sojourn.feeds.event.Time;

/** Checks rows of an event feed, and passes on what they say. */
final class EventRows {
    private static final List<String> FIELDS = List.of(
            "person_id",
            "event",
            "date",
            "age",
            "birth_date",
            "test",
            "result",
            "finding",
            "site",
            "detection",
            "event_id",
            "version");
    private static final String COMPLETE = "complete";
    private static final List<String> KINDS = Stream.concat(
                    Stream.of(Kind.values()).map(kind -> kind.name().toLowerCase(Locale.ROOT)), Stream.of(COMPLETE))
            .toList();
    private static final List<String> RESULTS = List.of(Happening.NEGATIVE, Happening.POSITIVE, Happening.INADEQUATE);
    private static final List<String> DETECTIONS = List.of(Happening.BY_SCREEN, Happening.CLINICAL);

    private EventRows() {}

    /** Any unknown field is a covariate, so a misspelt field would otherwise be ignored in silence. */
    static Optional<String> slip(String name) {
        return FIELDS.contains(name) || name.length() < 5
                ? Optional.empty()
                : Spelling.nearest(
                                name,
                                FIELDS.stream()
                                        .filter(field -> field.length() > 5)
                                        .toList(),
                                1)
                        .filter(field -> !name.matches(field + "\\d"))
                        .map(field ->
                                "did you mean `" + field + "`? If this is a covariate, give it a name less like that");
    }

    static void checkHeader(List<String> columns, Place header) {
        for (String column : columns) {
            slip(column).ifPresent(reason -> {
                throw new InputException(new Place(header.source(), header.line(), column), reason);
            });
        }
        if (!columns.contains("event")) {
            throw new InputException(
                    header,
                    "the header needs `person_id` and `event` for events, or `age`, `round`, `screened`, `detected`, `years` and `interval` for a count table");
        }
    }

    static void read(Row row, Place place, FeedSink sink) throws BadRow {
        String word = row.choice("event", KINDS);
        if (word.isEmpty()) {
            throw new BadRow("event", "missing; " + Spelling.hint("", KINDS));
        }
        if (word.equals(COMPLETE)) {
            sink.complete(completeness(row));
            return;
        }
        Kind kind = Kind.valueOf(word.toUpperCase(Locale.ROOT));
        if (!row.has("person_id")) {
            throw new BadRow("person_id", "missing; every event but `complete` needs one");
        }
        if (kind == Kind.RETRACT && !row.has("event_id")) {
            throw new BadRow("event_id", "missing; `retract` withdraws the event with that id");
        }
        LocalDate birth = row.has("birth_date") ? row.date("birth_date") : null;
        Time time = kind.hasTime() ? time(row, birth) : null;
        long version = row.has("version") ? row.whole("version") : 0;
        Map<String, String> covariates = row.others(FIELDS::contains);

        sink.event(
                new Event(
                        row.text("person_id"),
                        happening(kind, time, row),
                        row.text("event_id"),
                        version,
                        birth,
                        covariates),
                place);
    }

    private static LocalDate completeness(Row row) throws BadRow {
        if (row.has("person_id")) {
            throw new BadRow(
                    "person_id", "`complete` speaks for the whole registry; to end one person's follow-up, use `exit`");
        }
        LocalDate date = row.date("date");
        if (Dates.isFuture(date)) {
            throw new BadRow("date", "a registry cannot be complete up to a date in the future");
        }
        return date;
    }

    private static Time time(Row row, @Nullable LocalDate birth) throws BadRow {
        if (row.has("date")) {
            LocalDate date = row.date("date");
            if (birth != null && date.isBefore(birth)) {
                throw new BadRow("date", "lies before the row's birth date");
            }
            return new Time.OnDate(date);
        }
        if (!row.has("age")) {
            throw new BadRow("date", "missing; this event needs a `date` or an `age`");
        }
        return new Time.AtAge(row.years("age"));
    }

    private static Happening happening(Kind kind, @Nullable Time time, Row row) throws BadRow {
        String finding = row.word("finding");
        String result = "";
        String detection = "";
        switch (kind) {
            case SCREEN -> {
                result = result(row, finding);
                finding = result.equals(Happening.POSITIVE) ? finding : "";
            }
            case ASSESSMENT -> {
                if (finding.isEmpty()) {
                    throw new BadRow("finding", "missing; an assessment finds `none` or a name such as `cancer`");
                }
            }
            case DIAGNOSIS -> {
                if (finding.equals(Screen.NONE)) {
                    throw new BadRow("finding", "a diagnosis cannot find `none`; to withdraw one, use `retract`");
                }
                finding = finding.isEmpty() ? Happening.CANCER : finding;
                detection = row.choice("detection", DETECTIONS);
            }
            default -> finding = "";
        }
        return new Happening(
                kind, time, row.word("test"), result, finding, Happening.normalSite(row.text("site")), detection);
    }

    private static String result(Row row, String finding) throws BadRow {
        String result = row.choice("result", RESULTS);
        boolean found = !finding.isEmpty() && !finding.equals(Screen.NONE);
        if (result.isEmpty() && !found) {
            throw new BadRow("result", "missing; a screen is `negative`, `positive` or `inadequate`");
        }
        if (found && !result.isEmpty() && !result.equals(Happening.POSITIVE)) {
            throw new BadRow("finding", "only a positive screen can have a finding");
        }
        return found ? Happening.POSITIVE : result;
    }
}
