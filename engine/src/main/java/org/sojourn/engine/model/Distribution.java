package org.sojourn.engine.model;

import java.util.List;
import java.util.Locale;

/** The distributions that onset and sojourn time can have. */
public enum Distribution {
    EXPONENTIAL,
    WEIBULL,
    LOGLOGISTIC,
    GAMMA,
    LOGNORMAL;

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    List<String> arguments() {
        return switch (this) {
            case EXPONENTIAL -> List.of("rate");
            case LOGNORMAL -> List.of("meanlog", "sdlog");
            case WEIBULL, LOGLOGISTIC, GAMMA -> List.of("shape", "rate");
        };
    }

    /** Whether the density can behave like a fractional power near 0. */
    public boolean canBeSingular() {
        return this != EXPONENTIAL && this != LOGNORMAL;
    }
}
