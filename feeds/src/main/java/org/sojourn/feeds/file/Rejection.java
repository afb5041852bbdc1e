package org.sojourn.feeds.file;

import org.sojourn.engine.input.Place;

/** A row that could not be taken. The reason never quotes the row, which may be personal data. */
public record Rejection(Place place, String reason) {
    @Override
    public String toString() {
        return place + ": " + reason;
    }
}
