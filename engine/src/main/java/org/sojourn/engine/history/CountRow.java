package org.sojourn.engine.history;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.sojourn.engine.input.Place;

/**
 * One round of a count table: a screen (unless the row only continues follow-up), then an interval.
 *
 * @param atRisk the people screened, or those left from the row before where there is no screen
 * @param detected screen findings by name
 * @param interval clinical findings by name within {@code years}
 */
public record CountRow(
        Place place,
        boolean screened,
        long atRisk,
        Map<String, Long> detected,
        double years,
        Map<String, Long> interval) {
    public CountRow {
        detected = Collections.unmodifiableMap(new TreeMap<>(detected));
        interval = Collections.unmodifiableMap(new TreeMap<>(interval));
    }

    public long leftAfterScreen() {
        return atRisk - total(detected);
    }

    public long leftAfterInterval() {
        return leftAfterScreen() - total(interval);
    }

    private static long total(Map<String, Long> counts) {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }
}
