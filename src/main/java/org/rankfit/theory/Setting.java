package org.rankfit.theory;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Checks;
import org.rankfit.theory.Bounds.Method;

/**
 * An estimation problem as the formulas see it, and the formulas' shared terms.
 *
 * <p>A system's states have the covariance σ²Γ_∞, so σ cancels from its bounds: they are those of σ = 1.
 */
record Setting(
        boolean system,
        int dx,
        int dy,
        SingularValues signal,
        Spectrum spectrum,
        int rank,
        double sigma,
        double delta) {
    double variance() {
        return system ? 1 : sigma * sigma;
    }

    double logInverseDelta() {
        return -Math.log(delta);
    }

    /** n · ErrReg(k, n) or n · ErrLti(k, n). */
    double risk(int k) {
        double byRows = ((double) k * dy + logInverseDelta()) / spectrum.bottomMean(k);
        double byColumns = ((double) k * dx + logInverseDelta()) / spectrum.topMean(k);
        return variance() * Math.max(byRows, byColumns); // for a system dx = dy, so the first is the larger
    }

    /** n times the bound on ‖Z‖₂² at λ_min(Σ̂) = 1. */
    double noiseEnergy() {
        double width = Math.sqrt(dx) + Math.sqrt(dy) + Math.sqrt(logInverseDelta());
        return variance() * (system ? dx + logInverseDelta() : width * width);
    }

    /** The smallest k in 1, …, r that minimises {@code error(k) + tail(k)}. */
    int bestRank(IntToDoubleFunction error) {
        double[] totals = IntStream.rangeClosed(1, rank)
                .mapToDouble(k -> error.applyAsDouble(k) + signal.tail(k))
                .toArray();
        return 1 + IntStream.range(0, rank).reduce(0, (best, i) -> totals[i] < totals[best] ? i : best);
    }

    double leastTotal(IntToDoubleFunction error) {
        int k = bestRank(error);
        return error.applyAsDouble(k) + signal.tail(k);
    }

    /** The least n with {@code risk(k) / n + tail(k) ≤ target} for some k, or infinity. */
    double samplesToReach(IntToDoubleFunction risk, double target) {
        return IntStream.rangeClosed(1, rank)
                .filter(k -> target > signal.tail(k))
                .mapToDouble(k -> Math.max(1, Math.ceil(risk.applyAsDouble(k) / (target - signal.tail(k)))))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** Adds the hypothesis rank(A) ≤ r. */
    private Bound assumingRank(Bound bound) {
        return bound.assuming(signal.rank() <= rank, "A has rank " + signal.rank() + ", above r = " + rank + ".");
    }

    double lowerTarget(double epsilon) {
        return (system ? 160 : 8) / Math.log(2) * Checks.positive("epsilon", epsilon) * epsilon;
    }

    Bound assumingLowRank(double value) {
        int shorter = signal.count();
        return assumingRank(new Bound(value))
                .assuming(
                        2 * rank <= shorter,
                        "The lower bounds need r <= min(dx, dy)/2, but r = " + rank + " and min(dx, dy) = " + shorter
                                + ".");
    }

    Bound lowerBound(double samples, double epsilon) {
        double limit = 1 / (12 * Math.pow(spectrum.largest(), 3));
        return assumingLowRank(samples)
                .assuming(
                        !system || epsilon <= limit,
                        "The lower bound for this system needs epsilon <= " + (float) limit + ".")
                .noting("As in the paper's proof, the packing constant C is taken as 1; a larger C lowers the bound.");
    }

    Bound guarantee(Method method, double value, long n) {
        Bound bound = new Bound(value).assuming(n >= dx, "There are fewer samples than dx = " + dx + ".");
        return method == Method.RLSE ? assumingRank(bound) : bound;
    }

    /** 2μ / λ_min, for the penalty μ of the nuclear-norm estimator. */
    double nuclearThreshold(double n) {
        double confidence = Math.max(0, logInverseDelta() - Math.log(2));
        double width = Math.sqrt((dx + dy) / n) + Math.sqrt(confidence / (2 * n));
        return 20 * sigma * Math.sqrt(spectrum.largest()) * width / spectrum.smallest();
    }

    Method requireCovered(Method method) {
        if (system && method == Method.TNUCLEAR) {
            throw new IllegalArgumentException("TNUCLEAR has a bound for regression only, not for a system");
        }
        return method;
    }
}
