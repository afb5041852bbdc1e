package org.sojourn.engine.autodiff;

import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;

/** The arithmetic that a {@link Graph} can hold, each with its derivatives. Unary ones ignore {@code b}. */
public enum Operation {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POWER,
    MIN,
    MAX,
    NEGATE,
    EXP,
    LOG,
    SQRT,
    LOGISTIC,
    LOG_LOGISTIC,
    LOG_GAMMA;

    double value(double a, double b) {
        return switch (this) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case POWER -> Math.pow(a, b);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case NEGATE -> -a;
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case SQRT -> Math.sqrt(a);
            case LOGISTIC -> logistic(a);
            case LOG_LOGISTIC -> Math.min(a, 0) - Math.log1p(Math.exp(-Math.abs(a)));
            case LOG_GAMMA -> LogGamma.value(a);
        };
    }

    double slopeInFirst(double a, double b, double value) {
        return switch (this) {
            case ADD, SUBTRACT -> 1;
            case MULTIPLY -> b;
            case DIVIDE -> 1 / b;
            case POWER -> b == 0 ? 0 : b * Math.pow(a, b - 1);
            case MIN, MAX -> value == a ? 1 : 0;
            case NEGATE -> -1;
            case EXP -> value;
            case LOG -> 1 / a;
            case SQRT -> 0.5 / value;
            case LOGISTIC -> value * logistic(-a);
            case LOG_LOGISTIC -> logistic(-a);
            case LOG_GAMMA -> Digamma.value(a);
        };
    }

    double slopeInSecond(double a, double b, double value) {
        return switch (this) {
            case ADD -> 1;
            case SUBTRACT -> -1;
            case MULTIPLY -> a;
            case DIVIDE -> -value / b;
            case POWER -> value == 0 ? 0 : value * Math.log(a);
            case MIN, MAX -> value == a ? 0 : 1;
            case NEGATE, EXP, LOG, SQRT, LOGISTIC, LOG_LOGISTIC, LOG_GAMMA -> 0;
        };
    }

    private static double logistic(double x) {
        return 1 / (1 + Math.exp(-x));
    }
}
