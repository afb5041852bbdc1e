package org.sojourn.app.access;

import java.util.List;
import java.util.Set;
import org.sojourn.schemas.Keys;

/** What a caller may do: entries such as {@code read:lung}, where {@code *} stands for every programme. */
record Grants(Set<String> entries) {
    static final String READ = "read";
    static final String DELIVER = "deliver";
    static final String ANALYSE = "analyse";
    static final List<String> RIGHTS = List.of(READ, DELIVER, ANALYSE);
    static final String EVERY = "*";
    static final Grants ALL = new Grants(Set.of("read:*", "deliver:*", "analyse:*"));

    static boolean isEntry(String entry) {
        String[] parts = entry.split(":", 2);
        return parts.length == 2 && RIGHTS.contains(parts[0]) && (parts[1].equals(EVERY) || Keys.isName(parts[1]));
    }

    boolean allowAny(List<String> rights, String programme) {
        return rights.stream()
                .anyMatch(right -> entries.contains(right + ":" + programme) || entries.contains(right + ":" + EVERY));
    }
}
