package org.sojourn.feeds.file;

import org.sojourn.engine.input.Place;

/** Abandons the row being read. */
final class BadRow extends Exception {
    private static final long serialVersionUID = 1L;

    private final String column;
    private final String reason;

    BadRow(String column, String reason) {
        super(reason, null, false, false);
        this.column = column;
        this.reason = reason;
    }

    Rejection at(Place row) {
        return new Rejection(new Place(row.source(), row.line(), column), reason);
    }
}
