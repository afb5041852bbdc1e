package org.sojourn.engine.history;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The rounds, in order, of people who share an age at their first screen and their covariates. */
public record CountGroup(double age, Map<String, String> covariates, List<CountRow> rows) {
    public CountGroup {
        covariates = Collections.unmodifiableMap(new TreeMap<>(covariates));
        rows = List.copyOf(rows);
    }

    public long people() {
        return rows.get(0).atRisk();
    }

    /** For messages to the user. */
    public String who() {
        return "the group at " + rows.get(0).place();
    }
}
