package org.sojourn.app.access;

import java.util.Locale;
import java.util.regex.Pattern;

/** The three services. */
public enum Role {
    INGEST,
    FIT,
    ESTIMAND;

    private static final Pattern FITTING = Pattern.compile("/api/programmes/[^/]+/analyses/[^/]+/?");
    private static final Pattern RESULTS = Pattern.compile("/api/programmes/[^/]+/analyses(/.*)?");

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The one that answers a path. An ingress routes by the same rules. */
    public static Role serving(String path) {
        if (FITTING.matcher(path).matches()) {
            return FIT;
        }
        return path.startsWith("/api/programmes") && !RESULTS.matcher(path).matches() ? INGEST : ESTIMAND;
    }
}
