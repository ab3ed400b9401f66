package org.rankfit.internal.estimate;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;

/** The minimiser of ‖Y − X Aᵀ‖²_F + μ‖A‖²_F. */
record Ridge() implements Method {
    /** A comparison tries at most this many penalties, at least a factor of √10 apart. */
    private static final int MOST_CANDIDATES = 24;

    @Override
    public String label() {
        return "ridge";
    }

    /** With [R; √μ I] = [Q₁; Q₂] T, the estimate is T⁻¹ Q₁ᵀ W, which is accurate however the features are scaled. */
    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        Workspace workspace = problem.workspace();
        Batch level = penalty != null ? penalty : chosenPenalty(problem);
        Batch coefficients = workspace.keeping(() -> {
            Batch r = problem.r();
            Batch t = Decompositions.triangularize(
                    r.onTopOf(workspace.identity(r.rows()).times(level.sqrt())));
            return Decompositions.solve(
                    t, Decompositions.solveTransposed(t, r.transpose()).dot(problem.projected()));
        });
        return new Estimate(coefficients, problem.fittedRank()).withPenalty(level);
    }

    /** The geometric mean of a grid of penalties, weighted by generalised cross-validation. */
    private static Batch chosenPenalty(Problem problem) {
        Workspace workspace = problem.workspace();
        return workspace.keeping(() -> {
            Spectrum design = Spectrum.of(problem.r().transpose());
            Batch squares = design.valuesAbove(workspace.scalar(-1)).square().transpose();
            Batch first = squares.reduce(Reduction.MAX).times(100).map(Unary.LOG);
            Batch last = squares.reduce(Reduction.MIN).max(1e-200).times(1e-10).map(Unary.LOG);
            Batch logs = first.plus(workspace.range(100).times(1.0 / 99).times(last.minus(first)));
            Batch removed = logs.map(Unary.EXP).over(logs.map(Unary.EXP).plus(squares));
            Batch signal = design.rightVectors(workspace.scalar(problem.features()))
                    .transposeDot(problem.projected())
                    .reduceRows(Reduction.SUM_OF_SQUARES);
            Batch degrees = problem.conditions().degrees();
            Batch residual = problem.hasSigma()
                    ? problem.sigma().square().times(degrees).times(problem.targets())
                    : workspace.scalar(0);
            Batch scores = removed.square()
                    .dot(signal)
                    .plus(residual)
                    .max(Double.MIN_NORMAL)
                    .over(removed.reduceRows(Reduction.SUM).plus(degrees).square());
            Batch weights = scores.reduce(Reduction.MIN)
                    .over(scores)
                    .map(Unary.LOG)
                    .times(degrees.plus(problem.features()))
                    .map(Unary.EXP);
            return weights.times(logs).sum().over(weights.sum()).map(Unary.EXP);
        });
    }

    @Override
    public Units penaltyUnits() {
        return new Units(2, 0);
    }

    /** Its own choice, and penalties from one that hardly shrinks the weakest direction to one that flattens the strongest. */
    @Override
    public List<Recipe> candidates(Extent extent) {
        double first = Math.log10(extent.weakest()) - 3;
        double span = Math.log10(extent.strongest()) + 1 - first;
        int steps = (int) Math.min(MOST_CANDIDATES - 1, 2 * span);
        Stream<Recipe> grid = IntStream.rangeClosed(0, steps)
                .mapToDouble(step -> Math.pow(10, first + span * step / steps))
                .filter(penalty -> penalty >= Double.MIN_NORMAL && Double.isFinite(penalty))
                // Two digits, so that a user can type the best one.
                .map(penalty -> Double.parseDouble(String.format(Locale.ROOT, "%.1e", penalty)))
                .mapToObj(Recipe.of(this)::withPenalty);
        return Stream.concat(Stream.of(Recipe.of(this)), grid).toList();
    }
}
