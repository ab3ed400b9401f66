package org.rankfit.internal.estimate;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;

/**
 * What shrinkage knows of the noise, in a unit in which the targets are near 1.
 *
 * @param knownVariance σ², or null if it is to be estimated
 * @param scatter S, of the least-squares residuals; null if σ is known or there are none
 * @param degrees ν
 * @param ample the condition {@link Conditions#isAmple}
 * @param anyScant whether that fails for some item
 * @param floor the variance that rounding alone accounts for
 */
record NoiseModel(
        Batch unit,
        @Nullable Batch knownVariance,
        @Nullable Batch scatter,
        Batch degrees,
        Batch ample,
        boolean anyScant,
        Batch floor) {
    /** The chance with which a test may take noise for signal. */
    private static final double LEVEL = 0.01;

    /** The deviance that noise exceeds with that chance, by χ²₁. */
    static final double SIGNIFICANT = 6.63;

    /** Keeps variances, and their squares, positive when Y is zero. */
    private static final double SMALLEST_VARIANCE = 1e-60;

    static NoiseModel of(Problem problem) {
        Conditions conditions = problem.conditions();
        Batch sigma = conditions.knownSigma();
        Batch scatter = sigma == null ? conditions.residualScatter() : null;
        Batch unit = problem.workspace().keeping(() -> {
            Batch largest = problem.projected().map(Unary.ABS).reduce(Reduction.MAX);
            Batch noise = scatter == null
                    ? sigma
                    : scatter.diagonal().reduce(Reduction.MAX).max(0).sqrt();
            return (noise == null ? largest : largest.max(noise)).map(Unary.BINADE);
        });
        Batch floor = problem.roundingLevel().over(unit).square().max(SMALLEST_VARIANCE);
        Batch ample = conditions.isAmple(problem.features());
        return new NoiseModel(
                unit,
                sigma == null ? null : sigma.over(unit).square().max(floor),
                scatter == null
                        ? null
                        : problem.workspace().keeping(() -> scatter.over(unit).over(unit)),
                conditions.degrees(),
                ample,
                Items.any(ample.not()),
                floor);
    }

    /** The residual sum of squares of all targets, 1 × 1. */
    Batch totalResidual() {
        return targetResiduals().sum();
    }

    /** That of each target as a row, or a zero. */
    Batch targetResiduals() {
        return scatter == null
                ? floor.workspace().scalar(0)
                : scatter.diagonal().transpose().max(0);
    }

    /** vᵀS v for each column v, as a row. */
    Batch residualsAlong(Batch vectors) {
        return scatter == null
                ? floor.workspace().filled(1, vectors.columns(), 0)
                : scatter.dot(vectors)
                        .times(vectors)
                        .reduceColumns(Reduction.SUM)
                        .max(0);
    }

    /**
     * A variance below which hardly any direction's noise lies: the mean less two standard deviations of the
     * eigenvalues of the noise's covariance. It is zero unless S shows that they are alike.
     */
    Batch quietestVariance(int targets) {
        if (knownVariance != null || scatter == null) {
            return knownVariance != null ? knownVariance : floor.workspace().scalar(0);
        }
        Batch total = totalResidual().max(SMALLEST_VARIANCE);
        // Sampling alone gives S the squared relative spread (dy + 1)/ν, give or take 2/ν.
        Batch spread = scatter.sumOfSquares()
                .over(total.square())
                .times(targets)
                .minus(degrees.plus(targets + 1).over(degrees))
                .max(0)
                .plus(degrees.reciprocal().times(4))
                .sqrt();
        return total.over(degrees.times(targets)).times(spread.times(-2).plus(1).max(0));
    }

    /** The largest variance that these residuals allow: by Chernoff's bound, χ²_ν/ν is rarely below LEVEL^(2/ν)/e. */
    Batch largestVariance(Batch residuals) {
        Batch positive = degrees.max(1);
        Batch slack = positive.reciprocal().times(-2 * Math.log(LEVEL)).plus(1).map(Unary.EXP);
        return residuals.over(positive).times(slack).plus(floor);
    }
}
