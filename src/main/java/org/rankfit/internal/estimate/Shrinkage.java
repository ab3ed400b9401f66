package org.rankfit.internal.estimate;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Workspace;

/**
 * The default estimator: a ridge of its own for each strong direction of the targets, and one ridge for all the others
 * if together they show signal. The data choose the features' metric, the prior and, for a system, its centre.
 *
 * <p>This class takes the problem to the terms of {@link ShrinkageFit}, and back.
 */
record Shrinkage() implements Method {
    @Override
    public String label() {
        return "shrinkage";
    }

    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        if (problem.features() == 0) {
            Workspace workspace = problem.workspace();
            return new Estimate(workspace.filled(0, problem.projected().columns(), 0), workspace.scalar(0));
        }
        Estimate free = unlimited(problem);
        return rank >= Math.min(problem.features(), problem.targets()) ? free : limited(problem, free, rank);
    }

    private static Estimate unlimited(Problem problem) {
        Workspace workspace = problem.workspace();
        Metrics metrics = Metrics.both(problem);
        NoiseModel noise = NoiseModel.of(problem);
        RidgeGrid grid = new RidgeGrid(metrics, RidgeGrid.Priors.BOTH, noise);
        Batch rotated = workspace.keeping(() -> metrics.into(problem.projected().over(noise.unit())));
        Batch persistence = problem.persistence();
        Batch persists = workspace.scalar(0);
        if (persistence != null) {
            Batch changes =
                    rotated.minus(metrics.into(problem.r().dot(persistence).over(noise.unit())));
            persists = deviance(grid, noise, rotated)
                    .above(deviance(grid, noise, changes).plus(NoiseModel.SIGNIFICANT));
            rotated = changes.where(persists, rotated);
        }
        ShrinkageFit fit = new ShrinkageFit(metrics, grid, noise, rotated, problem.targets());
        ShrinkageFit.Result result = fit.estimate();
        Batch rank = rank(problem, result, persists);
        // The rank carries a failed item's NaN where no direction does.
        Batch unit = noise.unit().plus(rank.times(0));
        // A solve is accurate however the features are scaled; dividing by small singular values is not.
        Batch shrunk = result.map(parts -> Decompositions.solve(problem.r(), metrics.from(parts)))
                .times(unit);
        return new Estimate(persistence == null ? shrunk : shrunk.plus(persistence.where(persists)), rank)
                .withStandardisedPart(
                        problem.hasOwnFeatures() || metrics.count() == 1
                                ? null
                                : result.map(parts -> Decompositions.solve(problem.r(), metrics.fromLast(parts)))
                                        .times(unit))
                .withHeldOut(noise.anyScant() ? fit.heldOut().times(unit) : null);
    }

    /** Of a separate ridge for each target. */
    private static Batch deviance(RidgeGrid grid, NoiseModel noise, Batch rotated) {
        return rotated.workspace().keeping(() -> grid.deviances(grid.whole(rotated.square(), noise.targetResiduals()))
                .best()
                .sum());
    }

    /** At most that of least squares, which takes a decomposition only where the estimate is not plainly of low rank. */
    private static Batch rank(Problem problem, ShrinkageFit.Result result, Batch persists) {
        Batch full = result.full().max(persists);
        if (result.dense() == null && !Items.any(full)) {
            return result.lowRank().plus(full);
        }
        return problem.fittedRank().where(full, result.lowRank().min(problem.fittedRank()));
    }

    /** Of all estimates with this rank, the one whose fitted values are nearest to the free one's. */
    private static Estimate limited(Problem problem, Estimate free, int rank) {
        Spectrum fitted = Spectrum.of(problem.r().dot(free.coefficients()));
        Batch kept = Truncations.count(fitted.valuesAbove(problem.roundingLevel(), rank))
                .min(free.rank());
        Estimate cut = Truncations.project(free.coefficients(), fitted, kept);
        Batch part = free.standardisedPart();
        Batch heldOut = free.heldOut();
        return cut.withStandardisedPart(
                        part == null
                                ? null
                                : Truncations.project(part, fitted, kept).coefficients())
                .withHeldOut(
                        heldOut == null
                                ? null
                                : heldOut.onTopOf(problem.r()
                                        .dot(free.coefficients().minus(cut.coefficients()))
                                        .over(problem.conditions().samples().sqrt())));
    }

    @Override
    public RankRole rankRole() {
        return RankRole.LIMIT;
    }

    @Override
    public boolean readsWholeScatter() {
        return true;
    }

    @Override
    public boolean commutesWithRotations() {
        return false;
    }

    @Override
    public boolean dependsOnFeatureUnits() {
        return false;
    }

    @Override
    public boolean guardsStability() {
        return true;
    }

    @Override
    public int revision() {
        return 2;
    }

    @Override
    public String whyNothing(String threshold, boolean standardized) {
        return "no effect of the features stands out from the noise. More rows may show one.";
    }
}
