package org.rankfit.internal.estimate;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;

/**
 * What an estimator knows of the sample and its noise. Counts and σ are 1 × 1, as items may differ in them.
 *
 * @param samples n
 * @param degrees ν, the residual's degrees of freedom
 * @param residualScatter the least-squares residuals' dy × dy scatter. Null if ν = 0, and may be if σ is known. What is
 *     off its diagonal is there only for a method that {@link Method#readsWholeScatter}
 * @param knownSigma null to estimate σ
 * @param system whether the rows are a system's transitions, which changes the threshold of tlse
 */
public record Conditions(
        Batch samples,
        Batch degrees,
        @Nullable Batch residualScatter,
        @Nullable Batch knownSigma,
        double delta,
        boolean system) {
    /** A residual with fewer than q over this many degrees of freedom is erratic, and zero if a few rows repeat. */
    private static final int FEATURES_PER_DEGREE = 2;

    /** Whether the residual is large enough to tell the noise by itself. */
    public static boolean isAmple(long degrees, int features) {
        return degrees > 0 && degrees * FEATURES_PER_DEGREE >= features;
    }

    /** The same as a condition, 1 × 1. */
    Batch isAmple(int features) {
        return degrees.times(FEATURES_PER_DEGREE).above(Math.max(features, 1) - 0.5);
    }

    /** L = log(1/δ). */
    public double logConfidence() {
        return -Math.log(delta);
    }
}
