package org.sojourn.engine.model;

import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A hidden continuous-time Markov chain.
 *
 * @param mstFrom the state from which sojourn time runs; empty if no detectable state can surface
 */
public record Markov(StateGraph states, Entry entry, OptionalInt mstFrom) implements Family {
    @Override
    public Stream<Formula> rates() {
        return states.transitions().stream().map(StateGraph.Transition::rate);
    }

    @Override
    public Stream<Formula> chances() {
        return states.screen().values().stream().flatMap(chances -> chances.values().stream());
    }

    @Override
    public List<String> screenFindings() {
        return states.screen().values().stream()
                .flatMap(chances -> chances.keySet().stream())
                .distinct()
                .toList();
    }

    @Override
    public List<String> clinicalFindings() {
        return states.clinical().values().stream().distinct().toList();
    }

    @Override
    public Set<String> nonProgressiveFindings() {
        return states.screen().entrySet().stream()
                .filter(state -> !states.canSurface(state.getKey()))
                .flatMap(state -> state.getValue().keySet().stream())
                .collect(Collectors.toSet());
    }

    @Override
    public double healthyUntil() {
        return entry instanceof Entry.HealthyAt healthy ? healthy.age() : Double.NEGATIVE_INFINITY;
    }
}
