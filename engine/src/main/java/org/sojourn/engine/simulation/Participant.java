package org.sojourn.engine.simulation;

import java.time.LocalDate;
import org.sojourn.engine.history.History;

/**
 * A simulated person. Every age in the history is a whole number of days.
 *
 * @param exit why follow-up would end if nothing were found first
 */
public record Participant(LocalDate birthDate, History history, Exit exit) {
    public enum Exit {
        DEATH,
        EMIGRATION,
        END_OF_STUDY
    }

    public LocalDate dateAt(double age) {
        return birthDate.plusDays(Math.round(age * History.DAYS_PER_YEAR));
    }
}
