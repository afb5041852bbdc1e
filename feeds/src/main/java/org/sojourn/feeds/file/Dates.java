package org.sojourn.feeds.file;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sojourn.engine.input.InputException;

/** Reads dates. Only year-month-day order is taken, since it cannot be mistaken for another. */
public final class Dates {
    public static final String EXPECTED = "expected a real date from 1850 on, written as YYYY-MM-DD";

    /** Databases and spreadsheets add a time of day to dates; the date stands as written. */
    private static final Pattern DATE = Pattern.compile(
            "(\\d{4})[-/](\\d{1,2})[-/](\\d{1,2})([T ]\\d\\d?:\\d\\d(:\\d\\d(\\.\\d+)?)?(Z|[+-]\\d\\d:?\\d\\d)?)?");

    private Dates() {}

    public static Optional<LocalDate> parse(String text) {
        Matcher parts = DATE.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        try {
            var date = LocalDate.of(
                    Integer.parseInt(parts.group(1)),
                    Integer.parseInt(parts.group(2)),
                    Integer.parseInt(parts.group(3)));
            return date.getYear() >= 1850 && date.getYear() < 2200 ? Optional.of(date) : Optional.empty();
        } catch (DateTimeException noSuchDay) {
            return Optional.empty();
        }
    }

    /** Whether the date has not yet begun anywhere on earth. */
    public static boolean isFuture(LocalDate date) {
        return date.isAfter(LocalDate.now(ZoneOffset.ofHours(14)));
    }

    /** A completeness date given as an option or setting called {@code name}. */
    public static LocalDate completeness(String name, String text) {
        LocalDate date = parse(text).orElseThrow(() -> new InputException(name + ": " + EXPECTED));
        if (isFuture(date)) {
            throw new InputException(name + ": a registry cannot be complete up to a date in the future");
        }
        return date;
    }
}
