package org.rankfit.internal.estimate;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;

/** The A of a given rank with the least squared residuals: Ā on the leading right singular vectors of X Āᵀ. */
record ReducedRank() implements Method {
    @Override
    public String label() {
        return "rrr";
    }

    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        return Truncations.project(problem.leastSquares(), problem.fittedSpectrum(), problem.roundingLevel(), rank);
    }

    @Override
    public RankRole rankRole() {
        return RankRole.EXACT;
    }

    @Override
    public boolean dependsOnFeatureUnits() {
        return false;
    }
}
