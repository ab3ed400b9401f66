package org.rankfit.internal.estimate;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;

/**
 * An estimator's result for each item. Its figures are 1 × 1. A part is null where the estimator has none.
 *
 * @param scores Âᵀ, q × dy, or with directions its coordinates in them; NaN for an item that failed
 * @param directions orthonormal rows that span those of Âᵀ, if it is kept in factors
 * @param threshold ξ, at or below which singular values of the coefficients were dropped
 * @param penalty μ
 * @param gap a solver's relative duality gap, which meets its goal if it is at most {@link #GAP_TOLERANCE}
 * @param standardisedPart P, shaped as the coefficients, which include it. Where the features are not independent, its
 *     fitted values R P are to be reached by the least standardised coefficients: see {@link Problem#standardisedFactor}
 * @param heldOut rows whose Gram matrix is the covariance that the estimator expects of its errors in new rows. It is
 *     needed only where the residual is not {@link Conditions#isAmple}
 * @param spent the degrees of freedom that it spends on every target, if it knows them
 */
public record Estimate(
        Batch scores,
        @Nullable Batch directions,
        Batch rank,
        @Nullable Batch threshold,
        @Nullable Batch penalty,
        @Nullable Batch gap,
        @Nullable Batch standardisedPart,
        @Nullable Batch heldOut,
        @Nullable Batch spent) {
    /** Relative to the objective at zero, without the least-squares residual that no estimate removes. */
    public static final double GAP_TOLERANCE = 1e-11;

    public Estimate(Batch coefficients, Batch rank) {
        this(coefficients, null, rank, null, null, null, null, null, null);
    }

    static Estimate inFactors(Batch scores, Batch directions) {
        return new Estimate(
                scores, directions, scores.workspace().scalar(directions.rows()), null, null, null, null, null, null);
    }

    /** Âᵀ, q × dy. */
    public Batch coefficients() {
        return directions == null ? scores : scores.dot(directions);
    }

    /** The coefficients, with NaN for an item whose solver has missed its goal. */
    public Batch convergedCoefficients() {
        return gap == null
                ? coefficients()
                : coefficients().failUnless(gap.above(GAP_TOLERANCE).not());
    }

    Estimate withThreshold(Batch value) {
        return new Estimate(scores, directions, rank, value, penalty, gap, standardisedPart, heldOut, spent);
    }

    Estimate withPenalty(@Nullable Batch value) {
        return new Estimate(scores, directions, rank, threshold, value, gap, standardisedPart, heldOut, spent);
    }

    Estimate withGap(@Nullable Batch value) {
        return new Estimate(scores, directions, rank, threshold, penalty, value, standardisedPart, heldOut, spent);
    }

    Estimate withStandardisedPart(@Nullable Batch value) {
        return new Estimate(scores, directions, rank, threshold, penalty, gap, value, heldOut, spent);
    }

    Estimate withHeldOut(@Nullable Batch value) {
        return new Estimate(scores, directions, rank, threshold, penalty, gap, standardisedPart, value, spent);
    }

    Estimate withSpent(Batch value) {
        return new Estimate(scores, directions, rank, threshold, penalty, gap, standardisedPart, heldOut, value);
    }
}
