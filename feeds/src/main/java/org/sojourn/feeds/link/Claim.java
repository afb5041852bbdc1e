package org.sojourn.feeds.link;

import java.util.Comparator;

/**
 * One statement about an event, a birth date or a covariate.
 *
 * @param delivery higher for a later delivery
 */
public record Claim<T>(T content, long version, long delivery) {
    /** The higher version wins, then the later delivery, then the greater content. */
    Claim<T> against(Claim<T> other, Comparator<T> byContent) {
        Comparator<Claim<T>> order = Comparator.<Claim<T>>comparingLong(Claim::version)
                .thenComparingLong(Claim::delivery)
                .thenComparing(Claim::content, byContent);
        return order.compare(this, other) >= 0 ? this : other;
    }

    boolean conflictsWith(Claim<T> other) {
        return version == other.version && delivery == other.delivery && !content.equals(other.content);
    }
}
