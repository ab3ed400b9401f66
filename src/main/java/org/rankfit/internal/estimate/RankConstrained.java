package org.rankfit.internal.estimate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;

/** The best approximation of Ā with a given rank. */
record RankConstrained() implements Method {
    @Override
    public String label() {
        return "rlse";
    }

    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        Estimate planted = PlantedSubspace.estimate(problem, rank);
        return planted != null
                ? planted
                : Truncations.project(
                        problem.leastSquares(),
                        problem.coefficientSpectrum(),
                        ThresholdRank.of(problem, problem.roundingLevel(), rank));
    }

    @Override
    public RankRole rankRole() {
        return RankRole.EXACT;
    }

    @Override
    public Guarantee guarantee(Recipe recipe, boolean system) {
        return new Guarantee("RLSE", 1, List.of("The true rank is at most " + recipe.rank() + "."));
    }

    /** The root of 8 r σ² width² / (n λ^H_r), where r / (n λ^H_r) sums the r largest squared singular values of R⁻¹. */
    @Override
    public @Nullable Batch errorNorm(Problem problem, int rank) {
        if (!problem.hasSigma()) {
            return null;
        }
        return Decompositions.singularValues(problem.inverse())
                .block(0, 0, Math.min(rank, problem.features()), 1)
                .sumOfSquares()
                .times(8)
                .sqrt()
                .times(problem.sigma())
                .times(Thresholds.width(problem));
    }
}
