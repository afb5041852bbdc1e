package org.sojourn.engine.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sojourn.engine.autodiff.Graph;
import org.sojourn.engine.autodiff.Operation;
import org.sojourn.engine.autodiff.Tape;

/**
 * The prior of all estimated parameters on the unbounded scale that the sampler moves on, Jacobian included.
 * Bounds cut a prior off without renormalising it.
 */
public final class JointPrior {
    /** Whose value a coordinate stands for. */
    private record Owner(int slot, Stratum stratum) {}

    private final Parameters parameters;
    private final Graph graph = new Graph();
    private final int[] valueNodes;
    private final List<Double> centre = new ArrayList<>();
    private final List<Double> spread = new ArrayList<>();
    private final List<Owner> owners = new ArrayList<>();
    private final Map<Integer, Support> supports = new HashMap<>();
    private final int logDensity;
    private int logPrior = graph.constant(0);
    private int logJacobian = graph.constant(0);

    public JointPrior(Parameters parameters) {
        this.parameters = parameters;
        valueNodes = new int[parameters.slotNames().size()];
        for (Parameter parameter : parameters.all()) {
            for (Stratum stratum : Stratum.all(parameter.by())) {
                int slot = parameters.slot(parameter.name(), stratum::level);
                if (parameter instanceof Parameter.Fixed fixed) {
                    valueNodes[slot] = graph.constant(fixed.value());
                } else if (parameter instanceof Parameter.Estimated estimated) {
                    add(estimated, stratum, slot);
                }
            }
        }
        logDensity = graph.add(logPrior, logJacobian);
    }

    private void add(Parameter.Estimated parameter, Stratum stratum, int slot) {
        ToIntFunction<Formula> bind =
                formula -> formula.bind(graph, name -> valueNodes[parameters.slot(name, stratum::level)]);
        int[] arguments = parameter.arguments().stream().mapToInt(bind).toArray();
        PriorFamily prior = parameter.prior();
        if (prior == PriorFamily.DIRICHLET) {
            addShares(arguments, slot);
            IntStream.range(0, arguments.length).forEach(i -> supports.put(slot + i, Support.SHARE));
            IntStream.range(1, arguments.length).forEach(i -> owners.add(new Owner(slot + i, stratum)));
            return;
        }
        int lower = tighter(Operation.MAX, prior.lower(graph, arguments), parameter.lower(), bind);
        int upper = tighter(Operation.MIN, prior.upper(graph, arguments), parameter.upper(), bind);
        Bounded value = Bounded.of(graph, coordinate(prior, arguments, lower, upper), lower, upper);
        valueNodes[slot] = value.value();
        logPrior = graph.add(logPrior, prior.logDensity(graph, arguments, value));
        logJacobian = graph.add(logJacobian, value.logJacobian());
        owners.add(new Owner(slot, stratum));
        supports.put(
                slot,
                new Support(
                        known(lower, known(prior.lower(graph, arguments), Double.NEGATIVE_INFINITY)),
                        known(upper, known(prior.upper(graph, arguments), Double.POSITIVE_INFINITY))));
    }

    private int tighter(Operation choose, int support, @Nullable Formula bound, ToIntFunction<Formula> bind) {
        return bound == null ? support : graph.apply(choose, support, bind.applyAsInt(bound));
    }

    /** Shares are softmax(0, u1, u2, ...), whose log Jacobian is the sum of the log shares. */
    private void addShares(int[] weights, int slot) {
        int[] logShares = new int[weights.length];
        logShares[0] = graph.constant(0);
        int total = graph.constant(1);
        for (int i = 1; i < weights.length; i++) {
            logShares[i] = coordinate(Math.log(known(weights[i], 1) / known(weights[0], 1)), 1);
            total = graph.add(total, graph.apply(Operation.EXP, logShares[i]));
        }
        for (int i = 0; i < weights.length; i++) {
            logShares[i] = graph.subtract(logShares[i], graph.log(total));
            valueNodes[slot + i] = graph.apply(Operation.EXP, logShares[i]);
            logJacobian = graph.add(logJacobian, logShares[i]);
        }
        logPrior = graph.add(logPrior, PriorFamily.dirichlet(graph, weights, logShares));
    }

    /** Searches start near the prior's middle, but a vague prior on a rate says nothing of its size: 0.1 a year. */
    private int coordinate(PriorFamily prior, int[] arguments, int lower, int upper) {
        if (known(upper, 0) != Double.POSITIVE_INFINITY || known(lower, 1) > 0) {
            return coordinate(0, 2);
        }
        double first = known(arguments[0], 1);
        double last = known(arguments[arguments.length - 1], 1);
        if (known(lower, 0) == Double.NEGATIVE_INFINITY || prior == PriorFamily.LOGNORMAL) {
            return coordinate(first, Math.min(2, last));
        }
        boolean informative = prior == PriorFamily.GAMMA && first > 2;
        return informative ? coordinate(Math.log(first / last), 1) : coordinate(Math.log(0.1), 3);
    }

    private int coordinate(double middle, double halfWidth) {
        centre.add(middle);
        spread.add(halfWidth);
        return graph.input(centre.size() - 1);
    }

    private double known(int node, double otherwise) {
        return graph.valueOf(node).orElse(otherwise);
    }

    /** The middle of the box in which searches for the mode start. */
    public double[] centre() {
        return centre.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** The half-widths of that box. */
    public double[] spread() {
        return spread.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** The slot whose value a coordinate moves. */
    public int slot(int coordinate) {
        return owners.get(coordinate).slot();
    }

    public Stratum stratum(int coordinate) {
        return owners.get(coordinate).stratum();
    }

    /** The values that a slot can take, leaving aside bounds that move with other parameters. */
    public Support support(int slot) {
        return supports.getOrDefault(slot, Support.REAL);
    }

    public boolean isBounded(int coordinate) {
        return valueNodes[slot(coordinate)] != graph.input(coordinate);
    }

    public Evaluator evaluator() {
        return new Evaluator();
    }

    /** Evaluates the prior, for one thread. */
    public final class Evaluator {
        private final Tape tape = graph.tape();

        private Evaluator() {}

        /** Moves to a position, and gives the vector of parameter values there. */
        public double[] values(double[] position) {
            tape.forward(position);
            double[] values = new double[valueNodes.length];
            for (int slot = 0; slot < values.length; slot++) {
                values[slot] = tape.value(valueNodes[slot]);
            }
            return values;
        }

        /** At the last position; NaN where bounds cross. */
        public double logDensity() {
            return tape.value(logDensity);
        }

        /** The log posterior's gradient at the last position, from the log-likelihood's gradient in the values. */
        public void gradient(double[] likelihoodGradient, double[] gradient) {
            tape.seed(logDensity, 1);
            pullBack(likelihoodGradient, gradient);
        }

        /** Turns a gradient in the values into one in the coordinates, at the last position. */
        public void pullBack(double[] valueGradient, double[] gradient) {
            for (int slot = 0; slot < valueNodes.length; slot++) {
                tape.seed(valueNodes[slot], valueGradient[slot]);
            }
            tape.backward(gradient);
        }

        /** The prior density of the values themselves, with no Jacobian. */
        public double logPrior() {
            return tape.value(logPrior);
        }
    }
}
