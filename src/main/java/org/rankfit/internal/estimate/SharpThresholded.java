package org.rankfit.internal.estimate;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Spectrum;

/** Ā without its singular values up to ξ = σ(√tr (XᵀX)⁻¹ + (√dy + √(2L))/s_min), which bounds ‖Ā − A‖₂ by Gordon's inequality. */
record SharpThresholded() implements Method {
    @Override
    public String label() {
        return "tlse-sharp";
    }

    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        // First, as a backend may work on it while the threshold is found.
        Spectrum spectrum = problem.coefficientSpectrum();
        double width = Math.sqrt(problem.targets())
                + Math.sqrt(2 * problem.conditions().logConfidence());
        Batch spread = problem.inverse().sumOfSquares().sqrt();
        Batch threshold =
                problem.sigma().times(spread.plus(problem.inverseNorm().times(width)));
        Batch floor = threshold.max(problem.coefficientRoundingLevel());
        return Truncations.project(problem.leastSquares(), spectrum, floor, ANY_RANK)
                .withThreshold(threshold);
    }

    @Override
    public boolean needsSigma(boolean penaltyGiven) {
        return true;
    }

    @Override
    public String whyNothing(String threshold, boolean standardized) {
        return Advice.thresholdTooHigh(threshold, "", standardized);
    }
}
