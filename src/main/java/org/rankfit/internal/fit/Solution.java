package org.rankfit.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Estimate;
import org.rankfit.internal.estimate.Problem;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.estimate.Thresholds;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Groups;

/**
 * What the device found for one reduced data set, in its scaled units. A number that does not apply is NaN.
 *
 * @param coefficients q × dy, or with the problem's fewer {@link Reduced#coordinates} in place of the targets
 * @param leastSquares of the same shape
 * @param spectrum the singular values of least squares; null if they can as well wait until they are asked for
 * @param misfit what the estimate adds to each target's residual sum of squares, 1 × dy
 * @param errorNorm the square root of the estimator's own error bound
 */
record Solution(
        Reduced problem,
        Dense coefficients,
        @Nullable StandardPart standardPart,
        Dense leastSquares,
        @Nullable Dense spectrum,
        Dense misfit,
        double rank,
        double threshold,
        double penalty,
        double gap,
        double certifiedRank,
        double certifiedThreshold,
        double errorNorm,
        Dispersion dispersion) {
    /** A spectrum up to this size takes milliseconds later on, to full accuracy. */
    private static final int GREATEST_LAZY_SPECTRUM = 256;

    /** The part of the coefficients that is expanded in another span than the features' own. */
    record StandardPart(StandardSpan span, Dense coefficients) {}

    /** {@code wholeScatter} says whether the residuals are right off the diagonal of their scatter too. */
    static List<Solution> all(Engine engine, List<Reduced> items, Recipe recipe, boolean wholeScatter) {
        return Groups.map(items, Staging::key, item -> Staging.batchSize(engine, item), batch -> {
            if (batch.get(0).rank() == 0) {
                return batch.stream()
                        .map(item -> withoutFeatures(item, wholeScatter))
                        .toList();
            }
            try (Workspace workspace = Staging.openWorkspace(engine, batch)) {
                return solve(new Staging(engine, workspace, batch), batch, recipe, wholeScatter);
            }
        });
    }

    /** The estimate this share of the way to least squares, whose rank it takes. */
    Solution towardsLeastSquares(double share) {
        double kept = 1 - share;
        int first = problem.schema().regressors();
        long varying = IntStream.range(first, problem.schema().width())
                .filter(j -> !problem.data().isConstant(j))
                .count();
        return new Solution(
                problem,
                Blocks.sum(times(coefficients, kept), share, leastSquares),
                standardPart == null
                        ? null
                        : new StandardPart(standardPart.span, times(standardPart.coefficients, kept)),
                leastSquares,
                spectrum,
                times(misfit, kept * kept),
                (double) Math.min(Math.min(problem.rank(), problem.coordinates()), varying),
                threshold,
                penalty,
                gap,
                certifiedRank,
                certifiedThreshold,
                errorNorm,
                dispersion);
    }

    private static Dense times(Dense matrix, double factor) {
        return Blocks.sum(new Dense(matrix.rows(), matrix.columns()), factor, matrix);
    }

    private static Solution withoutFeatures(Reduced item, boolean wholeScatter) {
        int dy = item.schema().dy();
        Dense none = new Dense(0, item.coordinates());
        double nan = Double.NaN;
        return new Solution(
                item,
                none,
                null,
                none,
                null,
                new Dense(1, dy),
                0,
                nan,
                nan,
                nan,
                0,
                nan,
                nan,
                Dispersion.withoutFeatures(item, wholeScatter));
    }

    private static List<Solution> solve(Staging problems, List<Reduced> items, Recipe recipe, boolean wholeScatter) {
        Problem problem = problems.problem();
        Estimate estimate = problems.estimate(recipe);
        Batch threshold = problem.hasSigma() ? Thresholds.paper(problem) : null;
        List<Dense> coefficients = estimate.coefficients().download();
        List<Dense> parts = estimate.standardisedPart() == null
                ? null
                : estimate.standardisedPart().download();
        List<Dense> leastSquares = problem.leastSquares().download();
        List<Dense> misfits = new ArrayList<>();
        problem.workspace()
                .scoped(() -> misfits.addAll(
                        misfits(problem.projected().minus(problem.r().dot(estimate.coefficients())), items)));
        List<Dispersion> dispersions = Dispersion.of(problem, estimate, items, wholeScatter);
        int count = items.size();
        double[] ranks = scalars(estimate.rank(), count);
        double[] thresholds = scalars(estimate.threshold(), count);
        double[] penalties = scalars(estimate.penalty(), count);
        double[] gaps = scalars(estimate.gap(), count);
        double[] certifiedRanks = scalars(problem.hasSigma() ? Thresholds.certifiedRank(problem) : null, count);
        // The certified rank has paid for them.
        List<Dense> spectra =
                problem.hasSigma() && problem.coefficientSpectrum().size() > GREATEST_LAZY_SPECTRUM
                        ? problem.coefficientSpectrum().knownValues().download()
                        : null;
        double[] certifiedThresholds = scalars(threshold, count);
        double[] errorNorms = scalars(recipe.method().errorNorm(problem, recipe.rankOrAny()), count);
        return IntStream.range(0, count)
                .mapToObj(i -> new Solution(
                        items.get(i),
                        coefficients.get(i),
                        parts == null
                                ? null
                                : new StandardPart(problems.standardSpans().get(i), parts.get(i)),
                        leastSquares.get(i),
                        spectra != null && spectra.get(i).isFinite() ? spectra.get(i) : null,
                        misfits.get(i),
                        ranks[i],
                        thresholds[i],
                        penalties[i],
                        gaps[i],
                        certifiedRanks[i],
                        certifiedThresholds[i],
                        errorNorms[i],
                        dispersions.get(i)))
                .toList();
    }

    private static List<Dense> misfits(Batch missed, List<Reduced> items) {
        Axes targets = items.get(0).targets();
        if (!targets.isRotated()) {
            return missed.reduceColumns(Reduction.SUM_OF_SQUARES).download();
        }
        // Such an item has its batch to itself.
        double[] norms = targets.columnNorms(missed.download().get(0));
        return List.of(Blocks.row(Arrays.stream(norms).map(norm -> norm * norm).toArray()));
    }

    private static double[] scalars(@Nullable Batch batch, int count) {
        if (batch != null) {
            return batch.downloadScalars();
        }
        double[] missing = new double[count];
        Arrays.fill(missing, Double.NaN);
        return missing;
    }
}
