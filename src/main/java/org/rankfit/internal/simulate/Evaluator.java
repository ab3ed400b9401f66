package org.rankfit.internal.simulate;

import java.util.Arrays;
import java.util.List;
import org.rankfit.internal.estimate.Estimate;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.rank.RankTest;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.simulate.SummarySampler.Sample;
import org.rankfit.internal.simulate.TrialProblems.Posed;

/** Runs the estimators on batch after batch of one cell, in one workspace that keeps the cell's constants. */
final class Evaluator implements AutoCloseable {
    private final Workspace workspace;
    private final List<Recipe> recipes;
    private final boolean byQr;
    private final Cell cell;
    private final RankTest.Device device;
    private final SummarySampler summaries;
    private final TrialProblems problems;
    private final Batch squaredNorm;
    private final Batch results;
    private final double[] indices;
    private final double[][] downloaded;

    private Evaluator(Workspace workspace, RankTest.Device device, Setup setup, List<Method> methods, boolean byQr) {
        this.workspace = workspace;
        recipes = methods.stream().map(setup.cell()::recipe).toList();
        this.byQr = byQr;
        this.device = device;
        cell = setup.cell();
        summaries = new SummarySampler(workspace, setup, methods);
        problems = new TrialProblems(workspace, setup, !byQr && summaries.staysInEigenbasis());
        // Summed as the errors are, so that the zero estimate has an error of exactly 1.
        squaredNorm = problems.truth().sumOfSquares();
        results = workspace.filled(1, 2 * recipes.size() + 1, 0);
        indices = new double[workspace.items()];
        downloaded = new double[workspace.items()][results.columns()];
    }

    /** Takes over the workspace, and closes it if the constants do not fit. The rank test runs on the device. */
    static Evaluator in(Workspace workspace, RankTest.Device device, Setup setup, List<Method> methods, boolean byQr) {
        try {
            return new Evaluator(workspace, device, setup, methods, byQr);
        } catch (RuntimeException e) {
            workspace.close();
            throw e;
        }
    }

    int items() {
        return indices.length;
    }

    /**
     * Runs up to {@link #items} trials, which are given by their places in {@code outcomes}, and stores their results.
     *
     * @return the places of those that must be run again by QR
     */
    int[] run(int[] places, Outcomes outcomes) {
        // Spare items repeat the last trial.
        Arrays.setAll(indices, i -> (double) (outcomes.first() + places[Math.min(i, places.length - 1)]));
        workspace.scoped(() -> evaluate(workspace.scalars(indices)));
        results.downloadInto(downloaded);
        int[] unsafe = new int[places.length];
        int count = 0;
        for (int i = 0; i < places.length; i++) {
            outcomes.set(places[i], downloaded[i]);
            if (!byQr && Double.isNaN(downloaded[i][2 * recipes.size()])) {
                unsafe[count++] = places[i];
            }
        }
        return Arrays.copyOf(unsafe, count);
    }

    /** Leaves each method's error and rank in {@code results}, and after them NaN if Cholesky was not safe. */
    private void evaluate(Batch trials) {
        Sample summary = byQr ? summaries.drawByQr(trials) : summaries.draw(trials);
        Posed posed = problems.pose(summary);
        if (summaries.usesCholesky()) {
            results.assign(0, 2 * recipes.size(), summary.noise().block(0, 0, 1, 1));
        }
        for (int m = 0; m < recipes.size(); m++) {
            Recipe recipe = recipes.get(m);
            int column = 2 * m;
            workspace.scoped(() -> {
                Estimate estimate = recipe.method() instanceof TestedRank
                        ? TestedRank.estimate(device, cell, posed)
                        : recipe.estimate(posed.problem(), problems::inOwnUnits);
                results.assign(0, column, relativeError(posed, estimate));
                results.assign(0, column + 1, estimate.rank());
            });
        }
    }

    private Batch relativeError(Posed posed, Estimate estimate) {
        Batch coefficients = posed.basis() == null
                ? estimate.coefficients()
                : new RowBasis(posed.problem().r(), posed.basis()).expand(estimate);
        Batch error = coefficients.minus(problems.truth()).sumOfSquares().over(squaredNorm);
        Batch gap = estimate.gap();
        return gap == null
                ? error
                : error.failUnless(gap.above(Estimate.GAP_TOLERANCE).not());
    }

    @Override
    public void close() {
        workspace.close();
    }
}
