package org.rankfit.internal.estimate;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;

/** {@link ReducedRank} at the number of squared singular values of X Āᵀ above μ, by default 2σ²(dy + q). */
record RankSelection() implements Method {
    @Override
    public String label() {
        return "rsc";
    }

    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        Batch level = penalty != null
                ? penalty
                : problem.sigma().square().times(2.0 * (problem.targets() + problem.features()));
        Batch floor = level.sqrt().max(problem.roundingLevel());
        return Truncations.project(problem.leastSquares(), problem.fittedSpectrum(), floor, ANY_RANK)
                .withPenalty(level);
    }

    @Override
    public Units penaltyUnits() {
        return new Units(0, 2);
    }

    @Override
    public boolean needsSigma(boolean penaltyGiven) {
        return !penaltyGiven;
    }

    @Override
    public boolean dependsOnFeatureUnits() {
        return false;
    }

    @Override
    public String whyNothing(String threshold, boolean standardized) {
        return Advice.PENALTY_TOO_LARGE;
    }
}
