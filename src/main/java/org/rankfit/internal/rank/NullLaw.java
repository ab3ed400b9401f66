package org.rankfit.internal.rank;

import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * The law of the largest eigenvalue of F O G Oᵀ for a uniformly random rotation O of N dimensions, in closed form.
 *
 * <p>Let a_i be the eigenvalues of F or G over their largest, and let x(T) > 1 solve Σ a_i / (x − a_i) = T, where the
 * largest counts half. The spectrum of the product ends at the minimum over T of θ(T) = x_F x_G T / (N − 1 + T), and
 * the curvature there sets the scale on which the logit of its largest eigenvalue follows the Tracy–Widom law. For two
 * projections this is the greatest root of Johnstone (2008), https://doi.org/10.1214/08-AOS605.
 */
final class NullLaw {
    /** Tracy–Widom is close to SCALE · Gamma(SHAPE) − SHIFT, which has its first three moments. */
    private static final double SHAPE = 46.446;

    private static final double SCALE = 0.186054;
    private static final double SHIFT = 9.84801;

    private static final double LEAST_T = 1e-3;
    private static final double GREATEST_T = 1e12;
    private static final int BISECTIONS = 40;
    private static final int NEWTON_STEPS = 100;

    /** A value this close to its upper limit is as extreme as rounding lets it be. */
    private static final double CERTAIN = 1e-13;

    private final Weights rows;
    private final Weights columns;
    private final long dimension;

    /** Of the logit. Infinite if the rotation hardly matters, so that nothing can stand out. */
    private final double centre;

    private final double spread;

    NullLaw(Weights rows, Weights columns, long dimension) {
        this.rows = rows;
        this.columns = columns;
        this.dimension = dimension;
        Edge edge = rows.count() == 0 || columns.count() == 0 ? Edge.NONE : edge();
        boolean found = edge.theta < 1 && edge.curvature > 0;
        centre = found ? logit(edge.theta) : Double.POSITIVE_INFINITY;
        spread = found ? Math.cbrt(edge.curvature / 2) / (1 - edge.theta) : 1;
    }

    Weights rows() {
        return rows;
    }

    Weights columns() {
        return columns;
    }

    long dimension() {
        return dimension;
    }

    /** The value on the scale of the Tracy–Widom law. */
    double score(double value) {
        return Double.isInfinite(centre) || !(value > 0)
                ? Double.NEGATIVE_INFINITY
                : (logit(share(value)) - centre) / spread;
    }

    /** The odds of a value with this score over those of one with the other. */
    double oddsRatio(double score, double other) {
        return Math.exp(spread * (score - other));
    }

    /** The probability of a larger value. It is exact for a projection against a single direction. */
    double tail(double value) {
        int many = Math.max(rows.count(), columns.count());
        boolean projections = rows.values().length == 1 && columns.values().length == 1;
        return projections && Math.min(rows.count(), columns.count()) == 1 && many < dimension && value > 0
                ? RegularizedBeta.complement(share(value), many / 2.0, (double) (dimension - many) / 2)
                : tailOfScore(score(value));
    }

    /** The score of the value whose {@link #tail} is p. */
    double criticalScore(double p) {
        if (Double.isInfinite(centre)) {
            return 0;
        }
        double low = -SHIFT;
        double high = Math.min(1e3, score(limit()));
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = (low + high) / 2;
            if (tail(limit() / (1 + Math.exp(-centre - spread * middle))) > p) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    static double tailOfScore(double score) {
        return score > -SHIFT ? RegularizedGamma.Q.value(SHAPE, (score + SHIFT) / SCALE) : 1;
    }

    private double limit() {
        return rows.largest() * columns.largest();
    }

    private double share(double value) {
        return Math.min(value / limit(), 1 - CERTAIN);
    }

    private static double logit(double share) {
        return Math.log(share / (1 - share));
    }

    /** θ at some T, with the first two derivatives of log θ. */
    private record Edge(double theta, double slope, double curvature) {
        static final Edge NONE = new Edge(1, 0, 0);
    }

    private Edge edge() {
        if (at(GREATEST_T).slope <= 0) {
            return Edge.NONE;
        }
        double low = LEAST_T;
        double high = GREATEST_T;
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = Math.sqrt(low * high);
            if (at(middle).slope < 0) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return at(high);
    }

    private Edge at(double t) {
        double n = (double) (dimension - 1);
        Edge f = factor(rows, t);
        Edge g = factor(columns, t);
        return new Edge(
                f.theta * g.theta * t / (n + t),
                f.slope + g.slope + n / (t * (n + t)),
                f.curvature + g.curvature - n * (n + 2 * t) / Math.pow(t * (n + t), 2));
    }

    /** x(T). The sum's reciprocal is concave in y = x − 1, so Newton's method on it rises to the root from below. */
    private static Edge factor(Weights weights, double t) {
        double y = 0.5 / t;
        double first = 0;
        double second = 0;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            double sum = -0.5 / y;
            first = 0.5 / (y * y);
            second = -1 / (y * y * y);
            for (double value : weights.values()) {
                double a = value / weights.largest();
                double inverse = 1 / (y + (1 - a));
                double term = weights.copies() * a * inverse;
                sum += term;
                first -= term * inverse;
                second += 2 * term * inverse * inverse;
            }
            double change = (t - sum) * sum / (t * first);
            if (change <= 1e-13 * y) {
                break;
            }
            y += change;
        }
        double slope = 1 / (first * (1 + y));
        return new Edge(1 + y, slope, -slope * second / (first * first) - slope * slope);
    }
}
