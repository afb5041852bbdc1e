package org.sojourn.feeds.link;

import java.util.Locale;

/** Why a person is left out. */
public enum Exclusion {
    NOT_ENTERED,
    PRIOR_CANCER,
    NO_BIRTH_DATE,
    BEFORE_BIRTH,
    TOO_MANY_EVENTS;

    /** As users see it: {@code not-entered}. */
    public String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
