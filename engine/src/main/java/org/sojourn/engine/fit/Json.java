package org.sojourn.engine.fit;

import org.jspecify.annotations.Nullable;

/** Prepares numbers for JSON, which has no NaN or infinity. */
public final class Json {
    private Json() {}

    public static @Nullable Double number(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
