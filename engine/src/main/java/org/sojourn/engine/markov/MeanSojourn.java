package org.sojourn.engine.markov;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.sojourn.engine.autodiff.Graph;
import org.sojourn.engine.autodiff.Tape;
import org.sojourn.engine.model.Derived;
import org.sojourn.engine.model.Model;
import org.sojourn.engine.model.Split;
import org.sojourn.engine.model.StateGraph;
import org.sojourn.engine.model.Stratum;
import org.sojourn.engine.model.Subject;
import org.sojourn.engine.model.Support;

/**
 * Mean sojourn time: from entering a state to surfacing, among the lesions that surface.
 *
 * <p>Over the states that such a lesion can pass through, let A be minus their block of Q, and r their rates into
 * clinical states. The chances of surfacing are p = A⁻¹ r, and the mean is (A⁻¹ p) / p at the first state.
 */
public final class MeanSojourn implements Derived {
    private final StateGraph states;
    private final List<Integer> route;
    private final List<StateGraph.Transition> exits;
    private final boolean[] continues;
    private final int from;
    private final Graph graph = new Graph();
    private final Map<String, int[]> ratesByName = new LinkedHashMap<>();
    private final Map<String, Double> assumed = new TreeMap<>();
    private final Tape tape;

    /** @param typical the values at which numeric covariates are held */
    public MeanSojourn(Model model, Map<String, Double> typical) {
        states = model.states();
        from = model.mstFrom().orElseThrow();
        route = states.reachable(from, states::continuesLesion).stream()
                .filter(state -> !states.isClinical(state) && states.canSurface(state))
                .toList();
        exits = states.transitions().stream()
                .filter(each -> route.contains(each.from()))
                .toList();
        continues = new boolean[exits.size()];
        for (int t = 0; t < continues.length; t++) {
            continues[t] = states.continuesLesion(exits.get(t));
        }
        List<String> names =
                exits.stream().flatMap(each -> each.rate().names().stream()).toList();
        for (Stratum stratum : Stratum.all(model.parameters().splits(names))) {
            Subject subject = new Subject() {
                @Override
                public int level(Split split) {
                    return stratum.level(split);
                }

                @Override
                public double number(String name) {
                    return assumed.computeIfAbsent(name, typical::get);
                }
            };
            ratesByName.put(
                    stratum.label("mst"),
                    exits.stream()
                            .mapToInt(each -> model.parameters().bind(each.rate(), graph, subject))
                            .toArray());
        }
        tape = graph.tape();
    }

    /** The output names, labelled as the rates on the way are. */
    @Override
    public List<String> names() {
        return List.copyOf(ratesByName.keySet());
    }

    /** The covariates that the result depends on, with the values that it is for. */
    public Map<String, Double> assumed() {
        return assumed;
    }

    /** One mean for each name; NaN where nothing surfaces. For one thread at a time. */
    @Override
    public double[] at(double[] values) {
        tape.forward(values);
        return ratesByName.values().stream().mapToDouble(this::mean).toArray();
    }

    @Override
    public Support support() {
        return Support.POSITIVE;
    }

    @Override
    public boolean reads(int slot) {
        return graph.reads(slot);
    }

    private double mean(int[] rates) {
        RealMatrix leaving = MatrixUtils.createRealMatrix(route.size(), route.size());
        RealVector surfacing = new ArrayRealVector(route.size());
        for (int t = 0; t < rates.length; t++) {
            int row = route.indexOf(exits.get(t).from());
            int to = exits.get(t).to();
            double rate = tape.value(rates[t]);
            leaving.addToEntry(row, row, rate);
            if (states.isClinical(to)) {
                surfacing.addToEntry(row, rate);
            } else if (continues[t] && route.contains(to)) {
                leaving.addToEntry(row, route.indexOf(to), -rate);
            }
        }
        DecompositionSolver solver = new LUDecomposition(leaving, Double.MIN_NORMAL).getSolver();
        if (!solver.isNonSingular()) {
            return Double.NaN;
        }
        RealVector chance = solver.solve(surfacing);
        int first = route.indexOf(from);
        return solver.solve(chance).getEntry(first) / chance.getEntry(first);
    }
}
