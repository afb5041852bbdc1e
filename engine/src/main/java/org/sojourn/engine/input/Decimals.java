package org.sojourn.engine.input;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Reads and writes plain decimal numbers, the same in every locale. */
public final class Decimals {
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

    private Decimals() {}

    /** Unlike {@link Double#parseDouble}, takes no NaN, infinity, hexadecimal or type suffix. */
    public static OptionalDouble parse(String text) {
        if (!isDigitsAndPoint(text) && !DECIMAL.matcher(text).matches()) {
            return OptionalDouble.empty();
        }
        double value = Double.parseDouble(text);
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }

    /** The usual case, which needs no pattern. */
    private static boolean isDigitsAndPoint(String text) {
        int point = text.indexOf('.');
        for (int at = 0; at < text.length(); at++) {
            if (at != point && (text.charAt(at) < '0' || text.charAt(at) > '9')) {
                return false;
            }
        }
        return text.length() > (point < 0 ? 0 : 1);
    }

    /** The shortest text that reads back as {@code value}: 55, not 55.0. */
    public static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** Rounded to so many significant digits, for people to read. */
    public static String rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "undefined" : "infinite";
        }
        if (value != 0 && (Math.abs(value) < 1e-6 || Math.abs(value) >= 1e9)) {
            return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
        }
        return new BigDecimal(value).round(new MathContext(digits)).toPlainString();
    }
}
