package org.sojourn.feeds.link;

import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.sojourn.engine.history.Screen;
import org.sojourn.feeds.event.Event;
import org.sojourn.feeds.event.Happening;
import org.sojourn.feeds.event.Kind;
import org.sojourn.feeds.event.Time;

/**
 * All that is known of one person: the winning claim for each event, and for the birth date and each covariate.
 * Adding events is commutative and idempotent, so order and repeats change nothing.
 */
public final class Dossier {
    /** A dossier that is not open holds nothing and takes nothing. */
    public enum State {
        OPEN,
        /** It outgrew any one person's record, as when many people share an id. */
        OVERFULL,
        ERASED
    }

    private static final String BIRTH_DATE = "birth_date";

    /** Over 2,000 ordinary events, and small enough for a dossier to fit one broker message. */
    private static final int MOST_CHARACTERS = 250_000;

    private static final int CHARACTERS_PER_CLAIM = 40;

    /** A retraction wins; then a finding over none, a positive over a negative result, and so on by text. */
    private static final Comparator<Happening> BY_CONTENT = Comparator.<Happening, Boolean>comparing(
                    each -> each.kind() == Kind.RETRACT)
            .thenComparing(each -> !each.finding().isEmpty() && !each.finding().equals(Screen.NONE))
            .thenComparing(Happening::result)
            .thenComparing(Happening::finding)
            .thenComparing(Happening::detection)
            .thenComparing(Dossier::identity);

    private final Map<String, Claim<Happening>> events;
    private final Map<String, Claim<String>> facts;
    private State state;
    private int characters;

    public Dossier() {
        this(Map.of(), Map.of(), State.OPEN);
    }

    /** Restores a dossier from its {@link #events}, {@link #facts} and {@link #state}. */
    public Dossier(Map<String, Claim<Happening>> events, Map<String, Claim<String>> facts, State state) {
        this.events = new HashMap<>(events);
        this.facts = new HashMap<>(facts);
        this.state = state;
        events.forEach((key, claim) -> characters += size(key, claim));
        facts.forEach((key, claim) -> characters += size(key, claim));
    }

    /** Takes an event in, and says whether it conflicts with another of the same version and delivery. */
    public boolean add(Event event, long delivery) {
        Happening happening = event.happening();
        if (happening.kind() == Kind.ERASE) {
            close(State.ERASED);
        }
        if (state != State.OPEN) {
            return false;
        }
        boolean conflict = false;
        if (happening.kind() != Kind.PERSON) {
            String key = event.id().isEmpty() ? identity(happening) : "#" + event.id();
            conflict = merge(events, key, new Claim<>(happening, event.version(), delivery), BY_CONTENT);
        }
        var stated = new HashMap<>(event.covariates());
        if (event.birthDate() != null) {
            stated.put(BIRTH_DATE, event.birthDate().toString());
        }
        for (Map.Entry<String, String> fact : stated.entrySet()) {
            conflict |= merge(
                    facts,
                    fact.getKey(),
                    new Claim<>(fact.getValue(), event.version(), delivery),
                    Comparator.naturalOrder());
        }
        if (characters > MOST_CHARACTERS) {
            close(State.OVERFULL);
        }
        return conflict;
    }

    private void close(State closed) {
        state = closed;
        events.clear();
        facts.clear();
    }

    private <T> boolean merge(Map<String, Claim<T>> claims, String key, Claim<T> claim, Comparator<T> byContent) {
        Claim<T> standing = claims.get(key);
        Claim<T> winner = standing == null ? claim : standing.against(claim, byContent);
        claims.put(key, winner);
        characters += size(key, winner) - (standing == null ? 0 : size(key, standing));
        return standing != null && standing.conflictsWith(claim);
    }

    private static int size(String key, Claim<?> claim) {
        int content = claim.content() instanceof Happening what
                ? what.test().length() + what.finding().length() + what.site().length()
                : claim.content().toString().length();
        return CHARACTERS_PER_CLAIM + key.length() + content;
    }

    /** Stored dossiers are keyed by this text, so it must never change. */
    private static String identity(Happening happening) {
        String time = "";
        if (happening.time() instanceof Time.OnDate on) {
            time = "d" + on.date().toEpochDay();
        } else if (happening.time() instanceof Time.AtAge at) {
            time = "a" + Long.toHexString(Double.doubleToLongBits(at.years()));
        }
        return happening.kind().name() + "|" + time + "|" + happening.test().length() + "|" + happening.test()
                + happening.site();
    }

    public Map<String, Claim<Happening>> events() {
        return Collections.unmodifiableMap(events);
    }

    public Map<String, Claim<String>> facts() {
        return Collections.unmodifiableMap(facts);
    }

    public State state() {
        return state;
    }

    /** The person's history before any cut; empty if they have been erased. */
    public Optional<Linked> link(Rules rules) {
        if (state != State.OPEN) {
            return state == State.ERASED
                    ? Optional.empty()
                    : Optional.of(Linked.excluded(null, Exclusion.TOO_MANY_EVENTS, 0));
        }
        var covariates = new TreeMap<String, String>();
        facts.forEach((name, claim) -> covariates.put(name, claim.content()));
        String birth = covariates.remove(BIRTH_DATE);
        List<Happening> standing = events.values().stream()
                .map(Claim::content)
                .filter(each -> each.kind().hasTime())
                .toList();
        return Optional.of(
                new Linker(rules, birth == null ? null : LocalDate.parse(birth), covariates, standing).link());
    }
}
