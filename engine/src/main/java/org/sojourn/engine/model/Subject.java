package org.sojourn.engine.model;

/** Whom, and at what moment, a formula is evaluated for. */
public interface Subject {
    int level(Split split);

    /** The value of a numeric covariate, or of {@code age}, that a formula mentions. */
    double number(String name);
}
