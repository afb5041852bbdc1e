package org.sojourn.engine.history;

/**
 * A screening episode, dated at its test.
 *
 * @param test empty where the sender named none
 */
public record Screen(double age, String test, String finding) {
    /** The finding of a negative test, or of a work-up that found nothing. */
    public static final String NONE = "none";

    public boolean foundSomething() {
        return !finding.equals(NONE);
    }
}
