package org.sojourn.schemas;

/** A request or a start that cannot go ahead, with a reason that is written for the user. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Refusal(String reason) {
        super(reason);
    }
}
