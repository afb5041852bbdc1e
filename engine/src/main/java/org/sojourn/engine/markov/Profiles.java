package org.sojourn.engine.markov;

import java.util.HashMap;
import java.util.Map;
import org.sojourn.engine.history.CountGroup;
import org.sojourn.engine.history.History;
import org.sojourn.engine.model.Split;
import org.sojourn.engine.model.TraitReader;
import org.sojourn.engine.model.Traits;

/** Starts each person or group on a {@link Walk}, sharing one {@link Profile} among those with equal traits. */
final class Profiles {
    private final Terms terms;
    private final TraitReader reader;
    private final boolean usesAge;
    private final Map<Traits, Profile> known = new HashMap<>();

    Profiles(Terms terms) {
        this.terms = terms;
        reader = new TraitReader(terms.model());
        usesAge = terms.model().numbers().contains(Split.AGE);
    }

    Profile of(String who, Map<String, String> covariates, double entryAge) {
        return known.computeIfAbsent(
                reader.read(who, covariates, entryAge), traits -> new Profile(terms, reader, traits, usesAge));
    }

    /** A person at entry, with ages rounded to whole days so that gaps repeat. */
    Walk enter(History history) {
        String who = "person " + history.person();
        return new Walk(
                terms, reader, of(who, history.covariates(), history.entryAge()), who, history.entryAge(), true);
    }

    /** A count group at its first screen, with exact ages. */
    Walk enter(CountGroup group) {
        String who = "the group at " + group.rows().get(0).place();
        return new Walk(terms, reader, of(who, group.covariates(), group.age()), who, group.age(), false);
    }
}
