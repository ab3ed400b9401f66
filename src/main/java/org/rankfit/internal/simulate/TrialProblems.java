package org.rankfit.internal.simulate;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Conditions;
import org.rankfit.internal.estimate.Estimate;
import org.rankfit.internal.estimate.PlantedSubspace;
import org.rankfit.internal.estimate.Problem;
import org.rankfit.internal.estimate.Units;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Decompositions.Svd;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.simulate.SummarySampler.Sample;

/** Gives a summary of unit rows the cell's covariance, σ and A: R = factor · C, and Āᵀ = Aᵀ + σ R⁻¹QᵀE. */
final class TrialProblems {
    /** A problem, and for a singular X the orthonormal basis of its row space that the problem's coordinates refer to. */
    record Posed(
            Problem problem,
            @Nullable Batch basis,
            @Nullable Batch scatter) {}

    /** Aᵀ = left · right, with A's singular vectors as the rows of right, and its squared singular values as a row. */
    private record Factors(Batch left, Batch right, Batch squares) {
        static Factors of(Batch truth, Batch right) {
            Batch left = truth.dotTranspose(right);
            return new Factors(left, right, left.reduceColumns(Reduction.SUM_OF_SQUARES));
        }
    }

    private final Cell cell;
    private final Batch truth;
    private final Batch sigma;
    private final Batch samples;
    private final Batch degrees;
    private final @Nullable Batch scales;
    private final @Nullable Batch mixing;
    private final @Nullable Svd fixedRowSpace;
    private final PlantedSubspace.@Nullable Start start;
    private final @Nullable Factors factors;

    TrialProblems(Workspace workspace, Setup setup, boolean inEigenbasis) {
        cell = setup.cell();
        if (inEigenbasis) {
            truth = workspace.filled(cell.dx(), cell.dy(), 0);
            truth.assign(
                    0, 0, workspace.share(Objects.requireNonNull(setup.eigen()).values()));
        } else {
            truth = workspace.share(setup.coefficients().transpose());
        }
        // A system's states scale with σ, and no estimate changes when X, Y and σ scale together.
        sigma = workspace.scalar(cell.isSystem() ? 1 : cell.sigma());
        samples = workspace.scalar((double) cell.n());
        degrees = workspace.scalar((double) cell.degrees());
        start = start(workspace, setup, inEigenbasis);
        factors = start == null ? null : Factors.of(truth, start.directions());
        Design design = setup.design();
        UserMatrix given = cell.covariance().given();
        double[] deviations = design == null ? cell.covariance().scales(cell.dx()) : null;
        Dense factor = design != null ? design.factor() : given != null ? given.covarianceFactor() : null;
        scales = deviations == null ? null : workspace.share(new Dense(1, cell.dx(), deviations));
        mixing = factor == null ? null : workspace.share(factor);
        if (mixing != null && mixing.rows() == mixing.columns()) {
            mixing.asUpper();
        }
        boolean singularDesign = design != null && cell.featureRank() < cell.dx();
        fixedRowSpace = singularDesign ? Decompositions.svd(Objects.requireNonNull(mixing)) : null;
    }

    /** Aᵀ. */
    Batch truth() {
        return truth;
    }

    /** A setting in the units of the posed problems, in which a system's noise has the level 1. */
    Batch inOwnUnits(double value, Units units) {
        return truth.workspace().scalar(cell.isSystem() ? value / units.of(cell.sigma()) : value);
    }

    Posed pose(Sample summary) {
        Batch r = colour(summary.factor());
        Batch scatter = summary.scatter() == null ? null : summary.scatter().times(sigma.square());
        Conditions conditions = new Conditions(
                samples,
                degrees,
                cell.knownSigma() ? null : scatter,
                cell.knownSigma() ? sigma : null,
                cell.delta(),
                cell.isSystem());
        if (r.rows() == r.columns()) {
            // The solution is released at once, so that the next result lands in memory that is still in the cache.
            Batch leastSquares =
                    r.workspace().keeping(() -> truth.plusScaled(Decompositions.solve(r, summary.noise()), sigma));
            Problem problem = Problem.ofTrial(r, leastSquares, conditions, start);
            if (cell.isSystem() && cell.degrees() > 0) {
                problem.offerPersistence(() -> r.workspace().identity(r.rows()));
            }
            return new Posed(problem, null, scatter);
        }
        Svd svd = fixedRowSpace != null ? fixedRowSpace : Decompositions.svd(r);
        Batch spread = svd.values().reduce(Reduction.MIN).over(svd.values().reduce(Reduction.MAX));
        Batch values = svd.values().failUnless(spread.above(SummarySampler.DEPENDENT));
        Batch leastSquares = svd.v()
                .transposeDot(truth)
                .plus(svd.u().transposeDot(summary.noise()).times(sigma.over(values)));
        Batch diagonal = r.workspace().identity(r.rows()).times(values);
        Problem problem = Problem.ofTrial(diagonal, leastSquares, conditions, null);
        problem.markSingular();
        problem.offerStandardised(() -> new RowBasis(diagonal, svd.v()).standardisedFactor());
        return new Posed(problem, svd.v(), scatter);
    }

    /** ‖Â − A‖²_F. With Âᵀ = SU, Aᵀ = LV and C = VUᵀ it is ‖S − LC‖² + ‖L(V − CU)‖², and L has orthogonal columns. */
    Batch squaredError(Posed posed, Estimate estimate) {
        Batch directions = estimate.directions();
        if (directions != null && factors != null) {
            Batch cosines = factors.right.dotTranspose(directions);
            Batch missed = factors.right.minus(cosines.dot(directions)).reduceRows(Reduction.SUM_OF_SQUARES);
            return estimate.scores()
                    .minus(factors.left.dot(cosines))
                    .sumOfSquares()
                    .plus(factors.squares.dot(missed));
        }
        Batch coefficients = posed.basis() == null
                ? estimate.coefficients()
                : new RowBasis(posed.problem().r(), posed.basis()).expand(estimate);
        return coefficients.minus(truth).sumOfSquares();
    }

    private static PlantedSubspace.@Nullable Start start(Workspace workspace, Setup setup, boolean inEigenbasis) {
        Setup.Factors factors = setup.factors();
        double[] values = factors == null ? new double[0] : Blocks.columnNorms(factors.left());
        int dy = setup.cell().dy();
        if (factors == null || !PlantedSubspace.Start.suits(dy, values)) {
            return null;
        }
        Batch directions = inEigenbasis
                ? workspace.keeping(() -> workspace.identity(dy).block(0, 0, values.length, dy))
                : workspace.share(factors.right());
        return new PlantedSubspace.Start(directions, values[0], values[values.length - 1]);
    }

    private Batch colour(@Nullable Batch factor) {
        if (factor == null) {
            return Objects.requireNonNull(mixing);
        }
        return mixing != null ? factor.dot(mixing) : scales != null ? factor.times(scales) : factor;
    }
}
