package org.rankfit.internal.estimate;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;

/**
 * The steps of shrinkage on Z, the targets in the metrics. The estimate of Z is strong · vectorsᵀ + dense, and each
 * metric's rows hold its weighted part of it. docs/shrinkage.md has the formulas.
 */
final class ShrinkageFit {
    /** No entry of a strong direction moves by more than this many standard deviations, whatever the prior says. */
    private static final double ENTRY_LIMIT = 4;

    /** The deviance, five standard deviations, from which one target among many gets a fit of its own. */
    private static final double UNMISTAKABLE = 25;

    /** Weak directions go for the sake of a low rank only if they promise less than this share of their noise. */
    private static final double NEGLIGIBLE_GAIN = 0.01;

    private final Workspace workspace;
    private final Metrics metrics;
    private final RidgeGrid grid;
    private final NoiseModel noise;
    private final Batch rotated;
    private final int targets;
    /** N = q + ν. */
    private final Batch rows;

    private final RidgeGrid.Columns all;
    private final RidgeGrid.Fit pooled;
    private final Batch handicap;
    private final Batch quietest;
    private final ShrinkageDirections directions;
    private final Batch residuals;
    private final RidgeGrid.Fit own;

    /**
     * The estimate.
     *
     * @param dense null if it is zero for all items
     * @param lowRank the rank, unless the condition {@code full} holds; it may then exceed that of least squares
     */
    record Result(Batch strong, Batch vectors, @Nullable Batch dense, Batch lowRank, Batch full) {
        Result plus(Batch more) {
            return new Result(strong, vectors, dense == null ? more : dense.plus(more), lowRank, full);
        }

        Result withRank(Batch rank, Batch isFull) {
            return new Result(strong, vectors, dense, rank, isFull);
        }

        /** Applies a product from the left to the estimate, and to its low-rank part before that is multiplied out. */
        Batch map(UnaryOperator<Batch> product) {
            return strong.workspace()
                    .keeping(() -> dense == null
                            ? product.apply(strong).dotTranspose(vectors)
                            : product.apply(strong.dotTranspose(vectors).plus(dense)));
        }
    }

    ShrinkageFit(Metrics metrics, RidgeGrid grid, NoiseModel noise, Batch rotated, int targets) {
        this.metrics = metrics;
        this.grid = grid;
        this.noise = noise;
        this.rotated = rotated;
        this.targets = targets;
        workspace = rotated.workspace();
        all = grid.pooled(rotated, targets);
        rows = all.rows();
        pooled = grid.fit(all);
        handicap = grid.handicapAfter(pooled);
        quietest = noise.quietestVariance(targets);
        directions = new ShrinkageDirections(metrics, rotated, targets, pooled.filter(), quietest, noise.floor());
        residuals = noise.residualsAlong(directions.vectors());
        own = grid.fit(grid.whole(directions.squares(), residuals), workspace.scalar(1), handicap);
    }

    Result estimate() {
        Batch known = noise.knownVariance();
        Batch largest = known != null ? known : largestVariance();
        Batch variance =
                known != null ? known : own.variance().max(laterVariance()).min(largest);
        Batch strong = directions.strongerThan(variance);
        Batch shrunk = workspace.keeping(
                () -> strongFilter(variance, largest).where(strong).times(directions.columns()));
        Result joint =
                withWeak(new Result(shrunk, directions.vectors(), null, strong.sum(), workspace.scalar(0)), strong);
        return known != null ? joint : withBuriedTargets(joint);
    }

    /** What generalised cross-validation of the pooled fit expects of its errors, as {@link Estimate#heldOut}. */
    Batch heldOut() {
        Batch removed = grid.shares(pooled).minus(pooled.filter());
        return metrics.from(
                rotated.times(removed.times(Math.sqrt(metrics.features())).over(removed.sum())));
    }

    /**
     * What each direction's residual allows, which needs no prior and is zero for noiseless data. A scant residual is
     * believed only if the features too speak for interpolation, as repeated rows also leave none.
     */
    private Batch largestVariance() {
        RidgeGrid.Deviances deviances = grid.deviances(all);
        Batch interpolates = deviances.best().plus(NoiseModel.SIGNIFICANT).above(deviances.atLast());
        Batch believed = noise.ample().max(interpolates.times(noise.degrees().above(0)));
        return noise.largestVariance(residuals).where(believed, workspace.scalar(Double.POSITIVE_INFINITY));
    }

    /**
     * The mean noise of each direction and all after it. With few rows and many targets some direction looks quiet by
     * chance, so this is a lower limit on its own.
     */
    private Batch laterVariance() {
        Batch positions = directions.positions();
        Batch free = rows.minus(positions);
        Batch fromHereOn = positions.transpose().plus(1).above(positions);
        // Outside the directions there is only the residual, which stands for all rows if some of Z is outside too.
        Batch outside = noise.totalResidual()
                .minus(residuals.sum())
                .max(0)
                .times(free.over(noise.degrees()).where(quietest.above(0), workspace.scalar(1)));
        Batch squares = own.variance()
                .where(directions.present())
                .dot(fromHereOn)
                .times(rows)
                .plus(outside);
        return squares.over(free.times(positions.times(-1).plus(targets)));
    }

    /** A direction was picked for looking strong, so it gets a fit of its own only where the noise is known apart. */
    private Batch strongFilter(Batch variance, Batch largest) {
        Batch checked = noise.knownVariance() != null ? workspace.scalar(1) : noise.ample();
        Batch ridge = own.filter().where(checked, pooled.filter());
        Batch shares = grid.shares(own).where(checked, grid.shares(pooled));
        Batch least = largest.times(-ENTRY_LIMIT * ENTRY_LIMIT)
                .over(directions.squares())
                .plus(1)
                .max(0);
        return ridge.times(directions.ownShare(variance)).max(least.times(shares));
    }

    /** All other directions share one ridge, if together they show signal or promise a gain. */
    private Result withWeak(Result result, Batch strong) {
        Batch rest = workspace.keeping(
                () -> rotated.minus(directions.columns().where(strong).dotTranspose(directions.vectors())));
        Batch count = strong.sum().times(-1).plus(targets).max(1);
        Batch freedom = directions.freedomAfter(strong);
        RidgeGrid.Columns weak = new RidgeGrid.Columns(
                rest.reduceRows(Reduction.SUM_OF_SQUARES).over(count),
                noise.totalResidual()
                        .minus(residuals.where(strong).sum())
                        .max(0)
                        .over(count),
                freedom,
                freedom.times(grid.shares(pooled)).sum().plus(noise.degrees()).max(1));
        Batch independent = noise.knownVariance() != null
                ? count
                : count.times(evenness(strong)).max(1);
        RidgeGrid.Fit fit = grid.fit(weak, independent, handicap);
        Batch keeps = grid.deviances(weak).evidence().times(independent).above(NoiseModel.SIGNIFICANT);
        if (noise.scatter() != null) {
            Batch gain = fit.filter()
                    .square()
                    .over(grid.shares(fit).max(Double.MIN_NORMAL))
                    .times(weak.squares())
                    .sum();
            keeps = keeps.max(gain.above(fit.variance().times(rows).times(NEGLIGIBLE_GAIN)));
        }
        Batch kept = keeps.times(weak.squares().reduce(Reduction.MAX).above(noise.floor()));
        Result ranked = result.withRank(result.lowRank(), kept);
        return Items.any(kept) ? ranked.plus(rest.times(fit.filter().where(kept))) : ranked;
    }

    /** Weak directions with unequal noise count as fewer independent ones, by the factor (mean σ²)²/mean σ⁴. */
    private Batch evenness(Batch strong) {
        Batch weak = directions.present().minus(strong);
        Batch variances = own.variance().where(weak);
        Batch evenness = variances.sum().square().over(variances.sumOfSquares().times(weak.sum()));
        return evenness.where(weak.sum().above(0), workspace.scalar(1));
    }

    /** The noise of a large target can bury a small one, however clean: gives each target back what it clearly lacks. */
    private Result withBuriedTargets(Result joint) {
        // More targets than rows may be known only by their principal axes.
        Batch distinct = rows.above(targets - 0.5);
        if (!Items.any(distinct)) {
            return joint;
        }
        Batch missed = workspace.keeping(() -> rotated.minus(joint.map(metrics::merged)));
        RidgeGrid.Columns each = grid.whole(missed.square(), noise.targetResiduals());
        Batch buried = grid.deviances(each).evidence().above(UNMISTAKABLE).times(distinct);
        Result ranked = joint.withRank(joint.lowRank().plus(buried.sum()), joint.full());
        return Items.any(buried.sum())
                ? ranked.plus(missed.times(grid.fit(each).filter()).where(buried))
                : ranked;
    }
}
