package org.sojourn.feeds.event;

/** What an event says. A {@code complete} row is about no person, and so is no event. */
public enum Kind {
    PERSON,
    ENTRY,
    SCREEN,
    ASSESSMENT,
    DIAGNOSIS,
    DEATH,
    EXIT,
    RETRACT,
    ERASE;

    public boolean hasTime() {
        return this != PERSON && this != RETRACT && this != ERASE;
    }
}
