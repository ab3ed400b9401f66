package org.rankfit.internal.estimate;

import java.util.function.Function;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Spectrum;

/** The estimators that project least squares on leading singular vectors: Âᵀ = Āᵀ V Vᵀ. */
public final class Truncations {
    private Truncations() {}

    /** lse. Its rank is that of W, which does not depend on the units of the features. */
    static Estimate none(Problem problem) {
        return new Estimate(
                problem.leastSquares(), count(problem.fittedSpectrum().valuesAbove(problem.roundingLevel())));
    }

    /** rlse. */
    static Estimate rankConstrained(Problem problem, int rank) {
        return project(problem.leastSquares(), problem.coefficientSpectrum(), problem.coefficientRoundingLevel(), rank);
    }

    /** tlse and tlse-sharp. */
    static Estimate thresholded(Problem problem, Function<Problem, Batch> rule) {
        // First, as a backend may work on it while the threshold is found.
        Spectrum spectrum = problem.coefficientSpectrum();
        Batch threshold = rule.apply(problem);
        Batch floor = threshold.max(problem.coefficientRoundingLevel());
        return project(problem.leastSquares(), spectrum, floor, Integer.MAX_VALUE)
                .withThreshold(threshold);
    }

    /** rrr. */
    static Estimate reducedRank(Problem problem, int rank) {
        return project(problem.leastSquares(), problem.fittedSpectrum(), problem.roundingLevel(), rank);
    }

    /** rsc. */
    static Estimate rankSelected(Problem problem, Batch penalty) {
        Batch floor = penalty.sqrt().max(problem.roundingLevel());
        return project(problem.leastSquares(), problem.fittedSpectrum(), floor, Integer.MAX_VALUE)
                .withPenalty(penalty);
    }

    /** Returns matrix · V Vᵀ, where V has the spectrum's right vectors whose values exceed the floor, at most {@code limit}. */
    public static Estimate project(Batch matrix, Spectrum spectrum, Batch floor, int limit) {
        Batch rank = count(spectrum.valuesAbove(floor, limit));
        Batch projection = matrix.workspace().keeping(() -> {
            Batch vectors = spectrum.rightVectors(rank);
            Batch product = matrix.dot(vectors).dotTranspose(vectors);
            // With no columns there is nothing to carry a failed item's NaN.
            return vectors.columns() > 0 ? product : product.plus(rank.times(0));
        });
        return new Estimate(projection, rank);
    }

    /** How many of {@link Spectrum#valuesAbove}'s values were kept. */
    public static Batch count(Batch values) {
        return values.above(0).sum();
    }
}
