package org.sojourn.engine.fit;

import java.util.List;
import java.util.Map;
import org.sojourn.engine.sampler.Draws;

/**
 * The draws of a fit, with all that summarising them needs besides the model.
 *
 * @param draws a column for each estimated parameter
 * @param logLikelihood at the posterior mean; NaN if the model cannot give the data there
 * @param typical the mean of each numeric covariate that the model uses
 * @param sound whether the chains converged without diverging
 * @param checks plain maps, lists, numbers and text
 */
public record Posterior(
        Draws draws,
        long people,
        double logLikelihood,
        Map<String, Double> typical,
        boolean sound,
        Map<String, Object> checks,
        List<String> warnings) {}
