package org.sojourn.engine.model;

import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sojourn.engine.input.InputException;
import org.sojourn.engine.input.Place;

/**
 * A checked model file of the {@code markov} family.
 *
 * @param text the file as it was written
 * @param mstFrom the state from which sojourn time runs; empty if no detectable state can surface
 */
public record Model(
        String name,
        String text,
        StateGraph states,
        Entry entry,
        OptionalInt mstFrom,
        FollowUp followUp,
        Parameters parameters) {

    /** Reads a model file, or throws an {@link InputException} with the place of its first mistake. */
    public static Model parse(String source, String text) {
        return ModelReader.read(source, text);
    }

    /** The splits of every parameter that a rate, a chance or the entry uses, one for each key. */
    public List<Split> splits() {
        var used = new HashSet<>(mentioned());
        if (entry instanceof Entry.Prevalence prevalence) {
            used.add(prevalence.parameter());
        }
        return parameters.splits(used);
    }

    /** The names in expressions that are not parameters: numeric covariates, {@code age} and {@code entry_age}. */
    public List<String> numbers() {
        return mentioned().stream()
                .filter(word -> !parameters.names().contains(word))
                .toList();
    }

    /** Whether everyone is free of symptoms at entry by construction, so that nothing need be conditioned on it. */
    public boolean entersWithPrevalence() {
        return entry instanceof Entry.Prevalence;
    }

    public List<String> screenFindings() {
        return states.screenFindings();
    }

    /** The parameters that the chance of a screen finding depends on. */
    public Set<String> sensitivityParameters() {
        return states.chances()
                .flatMap(formula -> formula.names().stream())
                .filter(parameters.names()::contains)
                .collect(Collectors.toSet());
    }

    /** The largest parts of expressions that hold covariates and no parameter, such as {@code year - 2000}. */
    public List<Formula> covariateTerms() {
        return Stream.concat(states.rates(), states.chances())
                .flatMap(formula -> formula.partsWithout(parameters.names()))
                .filter(part -> !part.names().isEmpty() && !part.names().contains(Split.AGE))
                .toList();
    }

    public List<String> clinicalFindings() {
        return states.clinicalFindings();
    }

    /** Where the first expression that mentions a name stands. */
    Place placeOf(String word) {
        return Stream.concat(states.rates(), states.chances())
                .filter(formula -> formula.names().contains(word))
                .findFirst()
                .orElseThrow()
                .place();
    }

    private List<String> mentioned() {
        return Stream.concat(states.rates(), states.chances())
                .flatMap(formula -> formula.names().stream())
                .distinct()
                .toList();
    }
}
