package org.sojourn.engine.history;

/** How and when a history ends. */
public sealed interface Ending {
    double age();

    /** The last screen found something. */
    record Detected(double age) implements Ending {}

    /** Disease surfaced with symptoms. */
    record Clinical(double age, String finding) implements Ending {}

    /** Follow-up ended with nothing found. */
    record Censored(double age) implements Ending {}
}
