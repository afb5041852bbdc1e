package org.sojourn.feeds.event;

import java.time.LocalDate;

/** When something happened: on a date, some time within a month or year, or at an age. */
public sealed interface Time {
    /** @param last the same as {@code first} unless the date is partial */
    record OnDate(LocalDate first, LocalDate last) implements Time {
        public OnDate(LocalDate date) {
            this(date, date);
        }

        public boolean isPartial() {
            return !first.equals(last);
        }

        public LocalDate middle() {
            return isPartial() ? first.plusDays((last.toEpochDay() - first.toEpochDay()) / 2) : first;
        }
    }

    record AtAge(double years) implements Time {}
}
