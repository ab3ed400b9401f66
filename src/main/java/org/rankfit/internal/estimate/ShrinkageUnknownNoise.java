package org.rankfit.internal.estimate;

import org.rankfit.internal.estimate.Shrinkage.Fitted;
import org.rankfit.internal.estimate.ShrinkageDirections.Remainder;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Unary;

/** Shrinkage when σ is not given. Each direction gets its own noise level, as real noise is unequal and correlated. */
final class ShrinkageUnknownNoise {
    /** The deviance, five standard deviations, from which one target gets a fit of its own. */
    private static final double UNMISTAKABLE = 25;
    /** Thresholds grow by this over the number of rows, for the error in the noise level. */
    private static final double THRESHOLD_MARGIN = 4;
    /** Weak directions are kept, significant or not, if they promise to lower their error by this share. */
    private static final double WORTHWHILE_GAIN = 0.015;
    /** Moving towards plain ridge may cost this, over the number of rows, times the estimate's own variance. */
    private static final double HEDGE_BUDGET = 20;
    /** Up to q over this many degrees of freedom, a residual of zero may come from repeated rows. */
    private static final double FEW_DEGREES = 6;

    private final RidgeGrid grid;
    private final Batch degrees;
    private final int features;
    /** q + ν. */
    private final Batch rows;

    ShrinkageUnknownNoise(RidgeGrid grid, Batch degrees, int features) {
        this.grid = grid;
        this.degrees = degrees;
        this.features = features;
        rows = degrees.plus(features);
    }

    /** From W = UᵀY, the residual scatter S, and the variance that rounding accounts for. */
    Fitted fit(Batch projected, Batch scatter, Batch floor) {
        double share = 1.0 / projected.columns();
        RidgeGrid.Fit pooled = ridge(
                projected.reduceRows(Reduction.SUM_OF_SQUARES).times(share),
                grid.fullFreedom(),
                scatter.diagonal().sum().max(0).times(share),
                floor);
        Batch rowWeights = grid.rowWeights(pooled.filter());
        Spectrum spectrum = Spectrum.of(projected.times(rowWeights.sqrt()));
        Batch values = spectrum.valuesAbove(floor.sqrt());
        Batch fullRank = Truncations.count(values);
        ShrinkageDirections directions =
                new ShrinkageDirections(projected, rowWeights, spectrum.rightVectors(fullRank), values);
        Fitted joint = fitDirections(directions, scatter, floor, pooled, fullRank);

        // The noise of a large target can bury a small one, however clean: give each target back what it clearly lacks.
        Batch missed = projected.minus(joint.values());
        RidgeGrid.Fit repair = ridge(
                missed.square(),
                grid.fullFreedom(),
                scatter.diagonal().transpose().max(0),
                floor);
        Batch buried = repair.evidence().above(UNMISTAKABLE);
        return new Fitted(
                joint.values().plus(missed.times(repair.filter()).where(buried)),
                joint.rank().plus(buried.sum()).min(fullRank));
    }

    private Fitted fitDirections(
            ShrinkageDirections directions, Batch scatter, Batch floor, RidgeGrid.Fit pooled, Batch fullRank) {
        Batch residuals = directions.residuals(scatter);
        Batch totalResidual = scatter.diagonal().sum();
        RidgeGrid.Fit own = ridge(directions.squares(), grid.fullFreedom(), residuals, floor);
        Batch outside = totalResidual.minus(residuals.sum()).max(0);
        Batch variance = capped(
                own.variance().max(laterVariance(directions, own.variance(), outside, scatter.rows())),
                residuals,
                floor,
                pooled);
        Batch strong = directions.strongerThan(
                variance.sqrt().times(rows.plus(THRESHOLD_MARGIN).over(rows)));
        Batch filter =
                hedged(directions.filter(own.filter(), variance, strong), directions.squares(), variance, pooled);

        Remainder remainder = directions.remainder(strong);
        Batch weakResidual = totalResidual.minus(residuals.where(strong).sum()).max(0);
        RidgeGrid.Fit weak =
                ridge(remainder.squares(), remainder.freedom(), weakResidual.over(remainder.count()), floor);
        Batch keepsWeak = showsSignal(
                        weak,
                        remainder,
                        own.variance().where(directions.present().minus(strong)))
                .times(fullRank.above(strong.sum()));
        Batch weakFilter = hedged(weak.filter(), remainder.squares(), weak.variance(), pooled);
        return new Fitted(
                directions.combine(filter.where(strong)).plus(remainder.part().times(weakFilter.where(keepsWeak))),
                fullRank.where(keepsWeak, strong.sum()));
    }

    private RidgeGrid.Fit ridge(Batch squares, Batch freedom, Batch residuals, Batch floor) {
        Batch count = freedom.sum().plus(degrees).max(1);
        return grid.fit(squares, freedom, residuals.plus(floor.times(count)), count);
    }

    /**
     * The mean noise of each direction and all after it. With few rows and many targets some direction looks quiet by
     * chance, so this is a lower limit on its own.
     *
     * @param outside the residual sum of squares in no direction, as when dy > q
     */
    private Batch laterVariance(ShrinkageDirections directions, Batch variance, Batch outside, int targets) {
        Batch positions = directions.positions();
        Batch fromHereOn = positions.transpose().plus(1).above(positions);
        Batch squares =
                variance.where(directions.present()).dot(fromHereOn).times(rows).plus(outside);
        return squares.over(rows.minus(positions).times(positions.times(-1).plus(targets)));
    }

    /** Limits each variance to what its residual allows, which needs no prior and is zero for noiseless data. */
    private Batch capped(Batch variance, Batch residuals, Batch floor, RidgeGrid.Fit pooled) {
        Batch positive = degrees.max(1);
        // exp(4.4/√ν + 9/ν) is about ν over the 0.1% point of χ²_ν.
        Batch slack = positive.sqrt().times(4.4).plus(9).over(positive).map(Unary.EXP);
        Batch limit = residuals.over(positive).times(slack).plus(floor);
        Batch doubtful = degrees.workspace()
                .scalar(features)
                .above(degrees.times(FEW_DEGREES))
                .times(pooled.interpolationLoss().above(1));
        return variance.min(limit).where(degrees.above(0).times(doubtful.not()), variance);
    }

    /**
     * Whether to keep the weak directions. Those with unequal noise count as fewer independent ones, (Σσ²)²/Σσ⁴.
     *
     * @param variances of the weak directions, and zero for the others
     */
    private Batch showsSignal(RidgeGrid.Fit weak, Remainder remainder, Batch variances) {
        Batch evenness = variances
                .sum()
                .square()
                .over(variances.sumOfSquares().times(variances.above(0).sum()).max(Double.MIN_NORMAL));
        Batch significant = weak.hint().times(remainder.count()).times(evenness).above(Shrinkage.SIGNIFICANT);
        Batch worthwhile =
                weak.hint().above(remainder.freedom().sum().plus(degrees).times(WORTHWHILE_GAIN));
        return significant.max(worthwhile);
    }

    /** Moves each column's filter towards the pooled one, halfway at most: with few rows, plain ridge is the steadier. */
    private Batch hedged(Batch filter, Batch squares, Batch variance, RidgeGrid.Fit pooled) {
        return rows.workspace().keeping(() -> {
            Batch step = pooled.filter().minus(filter);
            Batch cost =
                    step.square().times(squares).reduceColumns(Reduction.SUM).max(Double.MIN_NORMAL);
            Batch budget = filter.reduceColumns(Reduction.SUM)
                    .times(variance)
                    .times(HEDGE_BUDGET)
                    .over(rows);
            return filter.plus(step.times(budget.over(cost).sqrt().min(0.5)));
        });
    }
}
