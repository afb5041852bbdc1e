package org.sojourn.engine.model;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** How a model says that disease arises, surfaces and is found. */
public sealed interface Family permits Markov, SemiMarkov {
    /** The formulas that hold between screens. */
    Stream<Formula> rates();

    /** The formulas of screen findings. */
    Stream<Formula> chances();

    List<String> screenFindings();

    List<String> clinicalFindings();

    /** The findings that a lesion which can never surface can give. */
    Set<String> nonProgressiveFindings();

    /** Everyone is healthy up to this age; −∞ if some are not at any age. */
    double healthyUntil();
}
