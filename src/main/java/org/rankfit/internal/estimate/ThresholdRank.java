package org.rankfit.internal.estimate;

import java.util.Arrays;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;

/**
 * Counts the singular values of Ā above level · ‖R⁻¹‖₂. Where the threshold itself is not wanted, that norm is found
 * only as closely as it takes to decide, and the count is the same.
 */
final class ThresholdRank {
    /** The lower bound is seldom short by more than this factor, so beyond it a test is worth its cost. */
    private static final double LIKELY_SHORTFALL = 1.25;

    private ThresholdRank() {}

    /** Counts at most {@code limit}. */
    static Batch of(Problem problem, Batch level, int limit) {
        // First, as a backend may work on it while the norm is found.
        Spectrum spectrum = problem.coefficientSpectrum();
        Problem.Bounds bounds = problem.inverseNormBounds();
        if (bounds != null) {
            Batch values = spectrum.valuesAbove(level.times(bounds.lower()), limit);
            Batch infinity = problem.workspace().scalar(Double.POSITIVE_INFINITY);
            Batch smallest = values.where(values.above(0), infinity).reduce(Reduction.MIN);
            if (isNormBelow(problem, bounds, smallest.over(level))) {
                return Truncations.count(values);
            }
        }
        return Truncations.count(spectrum.valuesAbove(level.times(problem.inverseNorm()), limit));
    }

    /** Whether ‖R⁻¹‖₂ is surely below the ceiling in every item. */
    static boolean isNormBelow(Problem problem, Problem.Bounds bounds, Batch ceiling) {
        return holdsForAll(ceiling.above(bounds.upper()))
                || (holdsForAll(ceiling.above(bounds.lower().times(LIKELY_SHORTFALL)))
                        && exceeds(problem.r().gram(), ceiling.square().reciprocal()));
    }

    /** Whether all eigenvalues of a symmetric matrix are above the floor in every item, by Cholesky and beyond rounding. */
    static boolean exceeds(Batch symmetric, Batch floor) {
        int size = symmetric.rows();
        Batch rounding = symmetric.diagonal().sum().times(4.0 * size * Math.ulp(1.0));
        Batch shifted = symmetric.minus(symmetric.workspace().identity(size).times(floor.plus(rounding)));
        return holdsForAll(Decompositions.cholesky(shifted).block(0, 0, 1, 1).above(0));
    }

    /** Reads the condition back, which a backend that gives bounds does cheaply. */
    static boolean holdsForAll(Batch condition) {
        return Arrays.stream(condition.downloadScalars()).allMatch(value -> value == 1);
    }
}
