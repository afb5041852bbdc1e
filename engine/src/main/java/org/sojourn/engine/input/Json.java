package org.sojourn.engine.input;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON as plain maps, lists, numbers and text. It has no NaN or infinity. */
public final class Json {
    private Json() {}

    public static @Nullable Double number(double value) {
        return Double.isFinite(value) ? value : null;
    }

    /** To five digits, which is plenty for a chart. */
    public static @Nullable Double rounded(double value) {
        return Double.isFinite(value)
                ? Double.valueOf(new BigDecimal(value).round(new MathContext(5)).doubleValue())
                : null;
    }

    /** NaN for anything but a number. */
    public static double toDouble(@Nullable Object json) {
        return json instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    /** Empty for anything but an object. */
    public static Map<String, @Nullable Object> toMap(@Nullable Object json) {
        var map = new LinkedHashMap<String, @Nullable Object>();
        if (json instanceof Map<?, ?> given) {
            given.forEach((key, value) -> map.put(String.valueOf(key), value));
        }
        return map;
    }
}
