package org.sojourn.engine.fit;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sojourn.engine.input.Decimals;
import org.sojourn.engine.input.Json;
import org.sojourn.engine.sampler.Convergence;
import org.sojourn.engine.sampler.Sampler;

/** Decides whether a sampler's run can be trusted, and says why not. */
record Verdict(List<String> names, Sampler.Run run, FitOptions options) {

    boolean sound() {
        return run.divergences() == 0
                && run.convergence().stream().allMatch(each -> each.meets(options.essBulk(), options.essTail()));
    }

    List<String> warnings() {
        var warnings = new ArrayList<String>();
        if (run.divergences() > 0) {
            warnings.add(
                    "Do not rely on these numbers: " + run.divergences() + " of "
                            + run.draws().size()
                            + " draws diverged even with small steps, so part of the posterior may be missing. Usually the data leave a parameter"
                            + " free over many orders of magnitude, or an expression can leave its range; tighten that prior or add bounds.");
        }
        String disagreeing = named(each -> !(each.rhat() < Convergence.RHAT_LIMIT));
        String thin = named(each -> !(each.essBulk() >= options.essBulk() && each.essTail() >= options.essTail()));
        if (!disagreeing.isEmpty()) {
            warnings.add("Do not rely on these numbers: the chains disagree about " + disagreeing + " (R-hat up to "
                    + Decimals.rounded(extreme(Convergence::rhat).getMax(), 4)
                    + "). The data may fit rival sets of values; fix a parameter or tighten its prior.");
        } else if (!thin.isEmpty()) {
            warnings.add("Do not rely on these numbers: " + run.draws().size()
                    + " draws gave too few independent ones for " + thin
                    + " (wanted " + options.essBulk() + " in the bulk and " + options.essTail()
                    + " in the tails). The data may not tell these parameters apart; fix one or tighten its prior.");
        }
        return warnings;
    }

    Map<String, Object> figures() {
        var figures = new LinkedHashMap<String, Object>();
        figures.put("chains", run.draws().chains());
        figures.put("draws", run.draws().size());
        figures.put("divergences", run.divergences());
        figures.put("max_rhat", Json.number(extreme(Convergence::rhat).getMax()));
        figures.put("min_ess_bulk", Json.number(extreme(Convergence::essBulk).getMin()));
        figures.put("min_ess_tail", Json.number(extreme(Convergence::essTail).getMin()));
        figures.put("longest_trajectories", run.saturations());
        figures.put("target_acceptance", run.acceptance());
        figures.put("surrogate_acceptance", Json.number(run.accepted()));
        figures.put("gradients", run.gradients());
        return figures;
    }

    private DoubleSummaryStatistics extreme(ToDoubleFunction<Convergence> figure) {
        return run.convergence().stream().mapToDouble(figure).summaryStatistics();
    }

    private String named(Predicate<Convergence> fails) {
        return Words.list(IntStream.range(0, names.size())
                .filter(i -> fails.test(run.convergence().get(i)))
                .mapToObj(names::get)
                .toList());
    }
}
