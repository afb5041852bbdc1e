package org.sojourn.engine.model;

import java.util.List;

/** What is assumed about a person's state when follow-up starts. */
public sealed interface Entry {
    /** In the first state up to this age, and not clinical by entry. */
    record HealthyAt(double age) implements Entry {}

    /** Spread over {@code states} at entry, in the shares that a parameter gives. */
    record Prevalence(String parameter, List<Integer> states) implements Entry {}
}
