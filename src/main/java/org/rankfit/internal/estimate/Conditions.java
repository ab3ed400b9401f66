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
    /** L = log(1/δ). */
    public double logConfidence() {
        return -Math.log(delta);
    }
}
