package org.sojourn.engine.semimarkov;

import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.sojourn.engine.model.Distribution;

/**
 * A distribution at given arguments, with exact derivatives in them. For one thread.
 *
 * <p>The survivor functions are exp(−rate x^shape) for Weibull and 1 / (1 + (rate x)^shape) for log-logistic; a gamma
 * has the mean shape / rate.
 */
public final class Curve {
    private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

    private final Distribution distribution;
    private final double a;
    private final double b;
    private final double logB;
    private final double logGamma;
    private final double digamma;

    /** The derivatives of the last density or survivor function in the two arguments. */
    double slopeInFirst;

    double slopeInSecond;

    public Curve(Distribution distribution, double first, double second) {
        this.distribution = distribution;
        a = first;
        b = second;
        logB = Math.log(second);
        logGamma = distribution == Distribution.GAMMA ? LogGamma.value(a) : 0;
        digamma = distribution == Distribution.GAMMA ? Digamma.value(a) : 0;
    }

    private double result(double value, double scale, double first, double second) {
        slopeInFirst = scale == 0 ? 0 : scale * first;
        slopeInSecond = scale == 0 ? 0 : scale * second;
        return value;
    }

    private double relative(double value, double first, double second) {
        return value > 0 ? result(value, value, first, second) : result(0, 0, 0, 0);
    }

    /** For x above 0, with its log. */
    double density(double x, double log) {
        switch (distribution) {
            case EXPONENTIAL, WEIBULL -> {
                double hazard = distribution == Distribution.WEIBULL ? b * Math.exp(a * log) : b * x;
                return relative(a * hazard / x * Math.exp(-hazard), 1 / a + log * (1 - hazard), (1 - hazard) / b);
            }
            case LOGLOGISTIC -> {
                double odds = Math.exp(a * (logB + log));
                double left = 1 / (1 + odds);
                return relative(
                        a / x * left * left * odds, 1 / a + (2 * left - 1) * (logB + log), (2 * left - 1) * a / b);
            }
            case GAMMA -> {
                return relative(Math.exp(a * logB + (a - 1) * log - b * x - logGamma), logB + log - digamma, a / b - x);
            }
            default -> {
                double z = (log - a) / b;
                return relative(Math.exp(-z * z / 2) / (ROOT_TWO_PI * b * x), z / b, (z * z - 1) / b);
            }
        }
    }

    double survival(double x, double log) {
        if (x <= 0) {
            return result(1, 0, 0, 0);
        }
        switch (distribution) {
            case EXPONENTIAL, WEIBULL -> {
                double hazard = distribution == Distribution.WEIBULL ? b * Math.exp(a * log) : b * x;
                return relative(Math.exp(-hazard), -hazard * log, -hazard / b);
            }
            case LOGLOGISTIC -> {
                double left = 1 / (1 + Math.exp(a * (logB + log)));
                return relative(left, (left - 1) * (logB + log), (left - 1) * a / b);
            }
            case GAMMA -> {
                double left = RegularizedGamma.Q.value(a, b * x);
                double mass = density(x, log) * x;
                return result(
                        left,
                        1,
                        left < 1e-13 ? left * (logB + log - digamma) : gammaSlope(b * x, logB + log, mass),
                        -mass / b);
            }
            default -> {
                double z = (log - a) / b;
                return result(Erfc.value(z / Math.sqrt(2)) / 2, Math.exp(-z * z / 2) / (ROOT_TWO_PI * b), 1, z);
            }
        }
    }

    /** Minus the derivative in a of Σ exp(−y) y^(a + n) / Γ(a + n + 1), term by term. */
    private double gammaSlope(double y, double logY, double mass) {
        double term = mass / a;
        double psi = digamma + 1 / a;
        double sum = 0;
        for (int n = 1; term > 1e-18 || (a + n < y && term > 0); n++) {
            sum += term * (psi - logY);
            term *= y / (a + n);
            psi += 1 / (a + n);
        }
        return sum;
    }

    public double density(double x) {
        return x > 0 ? density(x, Math.log(x)) : 0;
    }

    double survival(double x) {
        return survival(x, Math.log(x));
    }

    /** The time that this share of the distribution lies beyond. */
    public double exceededBy(double share) {
        return switch (distribution) {
            case EXPONENTIAL, WEIBULL -> Math.pow(-Math.log(share) / b, 1 / a);
            case LOGLOGISTIC -> Math.pow(1 / share - 1, 1 / a) / b;
            case GAMMA ->
                a > 0 && b > 0
                        ? new GammaDistribution(null, a, 1, 1e-13).inverseCumulativeProbability(1 - share) / b
                        : Double.NaN;
            case LOGNORMAL -> Math.exp(a + b * Math.sqrt(2) * InverseErfc.value(2 * share));
        };
    }

    /** Infinite for a log-logistic shape of 1 or less. */
    public double mean() {
        return switch (distribution) {
            case EXPONENTIAL, WEIBULL -> Math.exp(LogGamma.value(1 + 1 / a) - logB / a);
            case LOGLOGISTIC -> a > 1 ? Math.PI / a / Math.sin(Math.PI / a) / b : Double.POSITIVE_INFINITY;
            case GAMMA -> a / b;
            case LOGNORMAL -> Math.exp(a + b * b / 2);
        };
    }
}
