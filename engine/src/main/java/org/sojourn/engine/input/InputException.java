package org.sojourn.engine.input;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A mistake in the user's input. Its message is written for the user, and may name a person: never log it. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable Place place;

    public InputException(String reason) {
        super(reason);
        this.place = null;
    }

    public InputException(Place place, String reason) {
        super(place + ": " + reason);
        this.place = place;
    }

    public Optional<Place> place() {
        return Optional.ofNullable(place);
    }
}
