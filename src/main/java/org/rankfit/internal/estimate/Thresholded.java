package org.rankfit.internal.estimate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Spectrum;

/** The paper's T-LSE: Ā without its singular values up to {@link Thresholds#paper}. */
record Thresholded() implements Method {
    @Override
    public String label() {
        return "tlse";
    }

    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        Spectrum spectrum = problem.coefficientSpectrum();
        return Truncations.project(problem.leastSquares(), spectrum, Thresholds.certifiedRank(problem))
                .withThreshold(Thresholds.paper(problem));
    }

    @Override
    public boolean needsSigma(boolean penaltyGiven) {
        return true;
    }

    @Override
    public Guarantee guarantee(Recipe recipe, boolean system) {
        return new Guarantee("TLSE", 1, List.of());
    }

    @Override
    public String whyNothing(String threshold, boolean standardized) {
        return Advice.thresholdTooHigh(threshold, "`Estimator.sharpThresholded()`, ", standardized);
    }
}
