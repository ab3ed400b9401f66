package org.rankfit.internal.estimate;

import org.rankfit.internal.estimate.Shrinkage.Fitted;
import org.rankfit.internal.estimate.ShrinkageDirections.Remainder;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;

/** Shrinkage when σ is given. The singular values then settle which directions are strong, so only those are computed. */
final class ShrinkageKnownNoise {
    private ShrinkageKnownNoise() {}

    /** From W = UᵀY, σ², and the variance that rounding accounts for. */
    static Fitted fit(RidgeGrid grid, Batch projected, Batch knownVariance, Batch floor) {
        Batch variance = knownVariance.max(floor);
        Batch meanSquares = projected.reduceRows(Reduction.SUM_OF_SQUARES).times(1.0 / projected.columns());
        Batch rowWeights = grid.rowWeights(
                grid.fit(meanSquares, grid.fullFreedom(), variance).filter());
        ShrinkageDirections directions = upToLastStrong(projected, rowWeights, variance.sqrt());
        Batch strong = directions.strongerThan(variance.sqrt());
        Batch ridge =
                grid.fit(directions.squares(), grid.fullFreedom(), variance).filter();
        Batch fitted = directions.combine(directions.filter(ridge, variance, strong));

        Remainder remainder = directions.remainder(strong);
        RidgeGrid.Fit weak = grid.fit(remainder.squares(), remainder.freedom(), variance);
        Batch fullRank = projected
                .reduceColumns(Reduction.SUM_OF_SQUARES)
                .above(floor)
                .sum()
                .min(projected.rows());
        Batch keepsWeak = weak.evidence()
                .times(remainder.count())
                .above(Shrinkage.SIGNIFICANT)
                .times(fullRank.above(strong.sum()));
        return new Fitted(
                fitted.plus(remainder.part().times(weak.filter().where(keepsWeak))),
                fullRank.where(keepsWeak, strong.sum()));
    }

    private static ShrinkageDirections upToLastStrong(Batch projected, Batch rowWeights, Batch sigma) {
        Spectrum spectrum = Spectrum.of(projected.times(rowWeights.sqrt()));
        Batch positions = projected.workspace().range(spectrum.size());
        Batch thresholds = sigma.times(ShrinkageDirections.noiseEdge(rowWeights, projected.columns(), positions));
        Batch values = spectrum.valuesAbove(thresholds.reduce(Reduction.MIN));
        Batch count = positions.plus(1).where(values.above(thresholds)).reduce(Reduction.MAX);
        return new ShrinkageDirections(projected, rowWeights, spectrum.rightVectors(count), values);
    }
}
