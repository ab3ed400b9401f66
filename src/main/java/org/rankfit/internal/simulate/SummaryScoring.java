package org.rankfit.internal.simulate;

import java.util.List;
import org.rankfit.internal.estimate.Estimate;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.rank.RankTest;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.simulate.SummarySampler.Sample;
import org.rankfit.internal.simulate.TrialProblems.Posed;

/** Runs the estimators on the summaries of a cell's trials. */
final class SummaryScoring implements Evaluator.Scoring {
    private final Workspace workspace;
    private final List<Recipe> recipes;
    private final boolean byQr;
    private final Cell cell;
    private final RankTest.Device device;
    private final SummarySampler summaries;
    private final TrialProblems problems;
    private final Batch squaredNorm;

    /** The rank test runs on the device. */
    SummaryScoring(Workspace workspace, RankTest.Device device, Setup setup, List<Method> methods, boolean byQr) {
        this.workspace = workspace;
        recipes = methods.stream().map(setup.cell()::recipe).toList();
        this.byQr = byQr;
        this.device = device;
        cell = setup.cell();
        summaries = new SummarySampler(workspace, setup, methods);
        problems = new TrialProblems(workspace, setup, !byQr && summaries.staysInEigenbasis());
        // Summed as the errors are, so that the zero estimate has an error of exactly 1.
        squaredNorm = problems.truth().sumOfSquares();
    }

    @Override
    public void score(Batch trials, Batch results) {
        Sample summary = byQr ? summaries.drawByQr(trials) : summaries.draw(trials);
        Posed posed = problems.pose(summary);
        if (!byQr && summaries.usesCholesky()) {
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
        Batch error = problems.squaredError(posed, estimate).over(squaredNorm);
        Batch gap = estimate.gap();
        return gap == null
                ? error
                : error.failUnless(gap.above(Estimate.GAP_TOLERANCE).not());
    }
}
