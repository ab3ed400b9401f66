package org.rankfit.internal.estimate;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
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
        Batch level = penalty != null ? penalty : workspace.keeping(() -> chosenPenalty(problem));
        Batch r = problem.r();
        Batch t = workspace.keeping(() -> Decompositions.triangularize(
                r.onTopOf(workspace.identity(r.rows()).times(level.sqrt()))));
        Batch coefficients = workspace.keeping(() -> Decompositions.solve(
                t, Decompositions.solveTransposed(t, r.transpose()).dot(problem.projected())));
        // The fit leaves ‖Q₂‖² of the q degrees of freedom unspent.
        Batch unspent =
                workspace.keeping(() -> Decompositions.invert(t).sumOfSquares().times(level));
        Estimate estimate = new Estimate(coefficients, problem.fittedRank())
                .withPenalty(level)
                .withSpent(workspace.scalar(r.rows()).minus(unspent));
        if (!Items.any(problem.conditions().isAmple(r.rows()).not())) {
            return estimate;
        }
        // Generalised cross-validation.
        return estimate.withHeldOut(problem.projected()
                .minus(r.dot(coefficients))
                .times(Math.sqrt(r.rows()))
                .over(unspent));
    }

    /**
     * s_1²/g for the mean g of the targets' pooled fit. Where the noise is too small for the grid, it is σ² over the mean
     * square of the least-squares coefficients (Hoerl, Kennard and Baldwin, 1975).
     */
    private static Batch chosenPenalty(Problem problem) {
        Metrics metrics = Metrics.asGiven(problem);
        NoiseModel noise = NoiseModel.of(problem);
        RidgeGrid grid = new RidgeGrid(metrics, RidgeGrid.Priors.RIDGE, noise);
        RidgeGrid.Fit fit =
                grid.fit(grid.pooled(metrics.into(problem.projected().over(noise.unit())), problem.targets()));
        Batch strongest = metrics.largest().square();
        Batch chosen = strongest.over(grid.meanGain(fit));
        if (!problem.hasSigma()) {
            return chosen;
        }
        Batch slight = problem.sigma()
                .square()
                .times((double) problem.features() * problem.targets())
                .over(problem.leastSquares().sumOfSquares().max(Double.MIN_NORMAL));
        Batch leastOnGrid =
                strongest.times(metrics.strengths().reduce(Reduction.MIN)).times(1 / RidgeGrid.LAST);
        Batch believed = noise.knownVariance() != null ? problem.workspace().scalar(1) : noise.ample();
        return slight.where(leastOnGrid.above(slight).times(believed), chosen);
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
