package org.sojourn.feeds.file;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sojourn.engine.input.Decimals;
import org.sojourn.engine.input.Spelling;
import org.sojourn.engine.input.Text;

/** The fields of one row by name. Spaces around a value go, and a marker for a missing value counts as no value. */
final class Row {
    private static final Set<String> MISSING =
            Set.of("", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "NaN", "nan", "\\N", ".");
    private static final int MOST_CHARACTERS = 50_000;
    private static final Pattern WHOLE = Pattern.compile("(\\d{1,15})(\\.0)?");

    private final Map<String, String> fields = new HashMap<>();
    private int characters;

    /** `Person ID` and `person_id` are one name. What follows a colon is a finding, and keeps its spelling. */
    static String name(String heading) {
        String[] parts = trim(heading).toLowerCase(Locale.ROOT).split(":", 2);
        return parts[0].strip().replace(' ', '_') + (parts.length > 1 ? ":" + parts[1].strip() : "");
    }

    private static String trim(String text) {
        return text.replace('\u00A0', ' ').replace('\uFEFF', ' ').strip();
    }

    void put(String name, String text) throws BadRow {
        String value = trim(text);
        if (value.indexOf(Text.UNREADABLE) >= 0 || value.indexOf('\0') >= 0) {
            throw new BadRow(name, "this text is not UTF-8; save the file as UTF-8");
        }
        characters += name.length() + value.length();
        if (characters > MOST_CHARACTERS) {
            throw new BadRow("", "a row's names and values may have at most " + MOST_CHARACTERS + " characters");
        }
        if (!MISSING.contains(value) && fields.put(name, value) != null) {
            throw new BadRow(name, "this field stands twice in the row");
        }
    }

    boolean isEmpty() {
        return fields.isEmpty();
    }

    boolean has(String name) {
        return fields.containsKey(name);
    }

    /** Empty if the row has no value for it. */
    String text(String name) {
        return fields.getOrDefault(name, "");
    }

    String word(String name) {
        return text(name).toLowerCase(Locale.ROOT);
    }

    /** A word that is one of the choices, or empty. */
    String choice(String name, List<String> choices) throws BadRow {
        String word = word(name);
        if (!word.isEmpty() && !choices.contains(word)) {
            throw new BadRow(name, "not a known `" + name + "`; " + Spelling.hint(word, choices));
        }
        return word;
    }

    /** A number of years that a person could live. */
    double years(String name) throws BadRow {
        double years = Decimals.parse(text(name)).orElse(-1);
        if (years < 0 || years > 130) {
            throw new BadRow(name, "expected years from 0 to 130, with a decimal point, such as 2.5");
        }
        return years;
    }

    long whole(String name) throws BadRow {
        Matcher digits = WHOLE.matcher(text(name));
        if (!digits.matches()) {
            throw new BadRow(name, "expected a whole number, 0 or more, with no thousands separator");
        }
        return Long.parseLong(digits.group(1));
    }

    LocalDate date(String name) throws BadRow {
        return Dates.parse(text(name)).orElseThrow(() -> new BadRow(name, Dates.EXPECTED));
    }

    Map<String, String> others(Predicate<String> known) {
        var others = new HashMap<>(fields);
        others.keySet().removeIf(known);
        return Map.copyOf(others);
    }
}
