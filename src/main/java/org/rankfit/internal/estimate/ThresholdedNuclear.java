package org.rankfit.internal.estimate;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Spectrum;

/** {@link Nuclear} without its singular values up to 2μ/λmin(Σ̂). */
record ThresholdedNuclear() implements Method {
    @Override
    public String label() {
        return "tnuclear";
    }

    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        Estimate nuclear = new Nuclear().estimate(problem, rank, penalty);
        Batch threshold = Objects.requireNonNull(nuclear.penalty())
                .times(2)
                .times(problem.conditions().samples())
                .times(problem.inverseNorm().square());
        Batch floor = threshold.max(problem.coefficientRoundingLevel());
        return Truncations.project(nuclear.coefficients(), Spectrum.of(nuclear.coefficients()), floor, ANY_RANK)
                .withThreshold(threshold)
                .withPenalty(nuclear.penalty())
                .withGap(nuclear.gap());
    }

    @Override
    public Units penaltyUnits() {
        return new Units(1, 1);
    }

    @Override
    public boolean needsSigma(boolean penaltyGiven) {
        return !penaltyGiven;
    }

    @Override
    public int relativeCost() {
        return 10;
    }

    /** It needs its own event, and the one that ties the spectrum of least squares to that of A. */
    @Override
    public @Nullable Guarantee guarantee(Recipe recipe, boolean system) {
        return recipe.penalty() == null && !system ? new Guarantee("TNUCLEAR", 2, List.of()) : null;
    }

    @Override
    public String whyNothing(String threshold, boolean standardized) {
        return Advice.PENALTY_TOO_LARGE;
    }
}
