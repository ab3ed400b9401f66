package org.rankfit.internal.estimate;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;

/** Ā itself. */
record LeastSquares() implements Method {
    @Override
    public String label() {
        return "lse";
    }

    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        return new Estimate(problem.leastSquares(), problem.fittedRank());
    }

    @Override
    public boolean dependsOnFeatureUnits() {
        return false;
    }

    @Override
    public boolean isUnbiased() {
        return true;
    }

    @Override
    public boolean poolsTargets() {
        return false;
    }
}
