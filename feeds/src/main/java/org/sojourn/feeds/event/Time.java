package org.sojourn.feeds.event;

import java.time.LocalDate;

/** When something happened: on a date, or at an age. */
public sealed interface Time {
    record OnDate(LocalDate date) implements Time {}

    record AtAge(double years) implements Time {}
}
