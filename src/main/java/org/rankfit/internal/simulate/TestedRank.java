package org.rankfit.internal.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Estimate;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.estimate.Problem;
import org.rankfit.internal.estimate.Truncations;
import org.rankfit.internal.rank.Observations;
import org.rankfit.internal.rank.RankTest;
import org.rankfit.internal.rank.SignalRank;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.simulate.TrialProblems.Posed;

/** A sweep's row for the rank test: rrr at the rank that the test finds in each trial. */
public record TestedRank() implements Method {
    /** As a share of a target's norm. */
    private static final double ROUNDING = 1e-12;

    public static boolean isAmong(List<Method> methods) {
        return methods.contains(new TestedRank());
    }

    @Override
    public String label() {
        return "rank-test";
    }

    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        return Catalogue.RRR.estimate(problem, rank, penalty);
    }

    @Override
    public boolean commutesWithRotations() {
        return false;
    }

    @Override
    public int relativeCost() {
        return 20;
    }

    /** The test chooses its next step by the last, so it takes the trials one by one. */
    static Estimate estimate(RankTest.Device device, Cell cell, Posed posed) {
        Problem problem = posed.problem();
        Workspace workspace = problem.workspace();
        List<Dense> explained = problem.projected().download();
        List<Dense> residuals = residuals(cell, posed).download();
        List<Dense> features = standardisedFeatures(posed).download();
        Batch ranks = workspace.scalars(IntStream.range(0, workspace.items())
                .mapToDouble(i -> rank(device, cell, explained.get(i), residuals.get(i), features.get(i)))
                .toArray());
        Spectrum spectrum = problem.fittedSpectrum();
        Batch available = Truncations.count(spectrum.valuesAbove(problem.roundingLevel()));
        return new Estimate(spectrum.project(problem.leastSquares(), available.min(ranks)), ranks);
    }

    private static double rank(RankTest.Device device, Cell cell, Dense explained, Dense residual, Dense features) {
        if (!explained.isFinite() || !residual.isFinite() || !features.isFinite()) {
            return Double.NaN;
        }
        double[] norms = Blocks.columnNorms(Blocks.stack(explained, residual));
        Observations data = new Observations(
                cell.n(),
                (int) Arrays.stream(norms).filter(norm -> norm > 0).count(),
                explained,
                residual,
                Blocks.row(Arrays.stream(norms).map(norm -> ROUNDING * norm).toArray()),
                () -> features);
        SignalRank found = RankTest.run(device, data, cell.delta());
        return found == null ? Double.NaN : found.rank();
    }

    /** Rows with the residuals' scatter, which is singular if they are fewer than the targets. */
    private static Batch residuals(Cell cell, Posed posed) {
        Batch scatter = posed.scatter();
        if (scatter == null) {
            return posed.problem().workspace().filled(0, cell.dy(), 0);
        }
        Batch norms = scatter.diagonal().max(Double.MIN_NORMAL).sqrt();
        Decompositions.Eigen eigen = Decompositions.eigen(scatter.over(norms).over(norms.transpose()));
        return eigen.vectors()
                .times(norms)
                .transpose()
                .times(eigen.values().max(0).sqrt())
                .block(0, 0, (int) Math.min(cell.degrees(), cell.dy()), cell.dy());
    }

    private static Batch standardisedFeatures(Posed posed) {
        Batch r = posed.problem().r();
        Batch features = posed.basis() == null ? r : r.dotTranspose(posed.basis());
        return features.over(features.reduceColumns(Reduction.SUM_OF_SQUARES)
                .max(Double.MIN_NORMAL)
                .sqrt());
    }
}
