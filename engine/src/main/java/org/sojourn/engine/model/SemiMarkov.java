package org.sojourn.engine.model;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Onset, sojourn time and sensitivity as curves.
 *
 * @param fromAge the age from which the onset distribution runs
 * @param growth the power of the share of sojourn time spent, which multiplies the sensitivity
 */
public record SemiMarkov(
        Law onset,
        Formula lifetimeRisk,
        double fromAge,
        Law sojourn,
        Optional<Formula> indolent,
        Formula sensitivity,
        Optional<Formula> growth)
        implements Family {
    public static final String FINDING = "cancer";

    /** A distribution with its two arguments; an exponential one has the shape 1. */
    public record Law(Distribution distribution, Formula first, Formula second) {}

    @Override
    public Stream<Formula> rates() {
        return Stream.of(
                        Stream.of(onset.first(), onset.second(), lifetimeRisk, sojourn.first(), sojourn.second()),
                        indolent.stream(),
                        growth.stream())
                .flatMap(each -> each);
    }

    @Override
    public Stream<Formula> chances() {
        return Stream.of(sensitivity);
    }

    @Override
    public List<String> screenFindings() {
        return List.of(FINDING);
    }

    @Override
    public List<String> clinicalFindings() {
        return List.of(FINDING);
    }

    @Override
    public Set<String> nonProgressiveFindings() {
        return indolent.isPresent() ? Set.of(FINDING) : Set.of();
    }

    @Override
    public double healthyUntil() {
        return fromAge;
    }
}
