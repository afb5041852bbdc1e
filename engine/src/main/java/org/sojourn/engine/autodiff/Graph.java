package org.sojourn.engine.autodiff;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * Builds formulas over numbered inputs. A formula is known by its node's number, and equal formulas get the same
 * number, so callers can merge whatever has equal nodes.
 */
public final class Graph {
    sealed interface Node {}

    record Input(int index) implements Node {}

    record Constant(double value) implements Node {}

    record Step(Operation operation, int first, int second) implements Node {}

    private final List<Node> nodes = new ArrayList<>();
    private final Map<Node, Integer> numbers = new HashMap<>();

    public int input(int index) {
        return number(new Input(index));
    }

    public boolean reads(int input) {
        return numbers.containsKey(new Input(input));
    }

    public int constant(double value) {
        return number(new Constant(value));
    }

    public int apply(Operation operation, int argument) {
        return apply(operation, argument, argument);
    }

    public int apply(Operation operation, int first, int second) {
        if (nodes.get(first) instanceof Constant a && nodes.get(second) instanceof Constant b) {
            return constant(operation.value(a.value(), b.value()));
        }
        return number(new Step(operation, first, second));
    }

    public int add(int first, int second) {
        return apply(Operation.ADD, first, second);
    }

    public int subtract(int first, int second) {
        return apply(Operation.SUBTRACT, first, second);
    }

    public int multiply(int first, int second) {
        return apply(Operation.MULTIPLY, first, second);
    }

    public int log(int argument) {
        return apply(Operation.LOG, argument);
    }

    /** The node's value, if no input can change it. */
    public OptionalDouble valueOf(int node) {
        return nodes.get(node) instanceof Constant c ? OptionalDouble.of(c.value()) : OptionalDouble.empty();
    }

    /** A fresh evaluator, for one thread, of the formulas built so far. */
    public Tape tape() {
        return new Tape(nodes);
    }

    private int number(Node node) {
        return numbers.computeIfAbsent(node, added -> {
            nodes.add(added);
            return nodes.size() - 1;
        });
    }
}
