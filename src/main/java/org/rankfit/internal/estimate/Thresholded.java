package org.rankfit.internal.estimate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;

/** The paper's T-LSE: Ā without its singular values up to {@link Thresholds#paper}. */
record Thresholded() implements Method {
    @Override
    public String label() {
        return "tlse";
    }

    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        Estimate planted = PlantedSubspace.estimate(problem, ANY_RANK);
        if (planted != null) {
            return planted;
        }
        Estimate estimate = Truncations.project(
                problem.leastSquares(), problem.coefficientSpectrum(), Thresholds.certifiedRank(problem));
        return problem.isTrial() ? estimate : estimate.withThreshold(Thresholds.paper(problem));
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
