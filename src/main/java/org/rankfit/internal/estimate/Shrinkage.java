package org.rankfit.internal.estimate;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;

/**
 * The default estimator: a ridge of its own for each strong direction of the targets, and one ridge for all the others
 * if together they show signal. docs/shrinkage.md has the formulas.
 *
 * <p>This class moves the problem to the basis of X's left singular vectors and to units near 1, and back.
 */
record Shrinkage() implements Method {
    /** The deviance from which the weak directions count as signal: the 99% point of χ²₁. */
    static final double SIGNIFICANT = 6.6;

    /** Keeps variances, and their squares, positive when Y is zero. */
    private static final double SMALLEST_VARIANCE = 1e-60;

    /** The estimate of UᵀX Aᵀ, q × dy, and its rank. */
    record Fitted(Batch values, Batch rank) {
        Fitted times(Batch units) {
            return new Fitted(values.times(units), rank);
        }
    }

    @Override
    public String label() {
        return "shrinkage";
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
    public String whyNothing(String threshold, boolean standardized) {
        return "no effect of the features stands out from the noise. More rows may show one.";
    }

    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        Estimate free = unlimited(problem);
        if (rank >= Math.min(problem.features(), problem.targets())) {
            return free;
        }
        // Of all estimates with this rank, the one whose fitted values are nearest to the free one's.
        Spectrum fitted = Spectrum.of(problem.r().dot(free.coefficients()));
        Batch kept = Truncations.count(fitted.valuesAbove(problem.roundingLevel(), rank))
                .min(free.rank());
        return Truncations.project(free.coefficients(), fitted, kept);
    }

    private static Estimate unlimited(Problem problem) {
        Workspace workspace = problem.workspace();
        Batch rank = workspace.scalar(0);
        if (problem.features() == 0) {
            return new Estimate(workspace.filled(0, problem.targets(), 0), rank);
        }
        Batch projected = problem.projected();
        Batch rounding = problem.roundingLevel();
        Batch coefficients = workspace.keeping(() -> {
            Spectrum design = Spectrum.of(problem.r().transpose());
            RidgeGrid grid = new RidgeGrid(design.valuesAbove(workspace.scalar(-1)));
            Batch basis = design.rightVectors(workspace.scalar(problem.features()));
            Fitted fitted = shrink(grid, basis.transposeDot(projected), rounding, problem.conditions());
            rank.assign(fitted.rank());
            // A solve is accurate however the features are scaled; dividing by small singular values is not.
            return Decompositions.solve(problem.r(), basis.dot(fitted.values()));
        });
        return new Estimate(coefficients, rank);
    }

    private static Fitted shrink(RidgeGrid grid, Batch projected, Batch rounding, Conditions conditions) {
        Batch sigma = conditions.knownSigma();
        if (sigma != null) {
            Batch unit = unit(projected, sigma);
            return ShrinkageKnownNoise.fit(
                            grid, projected.over(unit), sigma.over(unit).square(), floor(rounding, unit))
                    .times(unit);
        }
        Batch scatter = conditions.residualScatter();
        if (scatter == null) {
            scatter = projected.workspace().filled(projected.columns(), projected.columns(), 0);
        }
        Batch unit =
                unit(projected, scatter.diagonal().reduce(Reduction.MAX).max(0).sqrt());
        return new ShrinkageUnknownNoise(grid, conditions.degrees(), projected.rows())
                .fit(projected.over(unit), scatter.over(unit).over(unit), floor(rounding, unit))
                .times(unit);
    }

    private static Batch unit(Batch projected, Batch noise) {
        return projected.map(Unary.ABS).reduce(Reduction.MAX).max(noise).map(Unary.BINADE);
    }

    /** The variance that rounding alone accounts for. */
    private static Batch floor(Batch rounding, Batch unit) {
        return rounding.over(unit).square().max(SMALLEST_VARIANCE);
    }
}
