package org.sojourn.feeds.link;

import java.util.Comparator;

/**
 * One statement about an event, a birth date or a covariate.
 *
 * @param delivery higher for a later delivery
 */
public record Claim<T>(T content, long version, long delivery) {

    /** The higher version wins, then the later delivery, then the greater content. */
    Claim<T> against(Claim<T> other, Comparator<? super T> byContent) {
        int order = version != other.version
                ? Long.compare(version, other.version)
                : Long.compare(delivery, other.delivery);
        return order > 0
                        || (order == 0
                                && (content.equals(other.content) || byContent.compare(content, other.content) >= 0))
                ? this
                : other;
    }

    boolean conflictsWith(Claim<T> other) {
        return version == other.version && delivery == other.delivery && !content.equals(other.content);
    }
}
