package org.rankfit.internal.fit;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Binade;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.Coefficients;
import org.rankfit.internal.model.Factors;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Schema;

/** Takes a solution's coefficients back to the user's columns and units. */
final class Terms {
    /** A smaller matrix stays whole, whatever its rank. */
    private static final long LEAST_FACTORED = 1 << 16;

    private final Reduced problem;
    private final @Nullable StandardSpan standardSpan;
    private final Scaled data;
    private final Schema schema;

    private Terms(Solution solution) {
        problem = solution.problem();
        standardSpan =
                solution.standardPart() == null ? null : solution.standardPart().span();
        data = problem.data();
        schema = data.schema();
    }

    static Model.Terms of(Engine engine, Solution solution) {
        Terms terms = new Terms(solution);
        Solution.StandardPart part = solution.standardPart();
        Dense slopes = part == null
                ? solution.coefficients()
                : Blocks.stack(Blocks.sum(solution.coefficients(), -1, part.coefficients()), part.coefficients());
        int rank = (int) solution.rank();
        Coefficients a = terms.suitsFactors(rank)
                ? terms.factors(engine, slopes, rank)
                : Coefficients.of(terms.inDataUnits(terms.expand(slopes), terms.schema.du()));
        return terms.around(a);
    }

    /** Takes q rows for the features' span, followed by q for the standardised one if there is such a part. */
    private Dense expand(Dense slopes) {
        if (standardSpan == null) {
            return problem.features().expand(slopes);
        }
        int q = problem.rank();
        return Blocks.sum(
                problem.features().expand(slopes.block(0, 0, q, slopes.columns())),
                1,
                standardSpan.expand(slopes.block(q, 0, q, slopes.columns())));
    }

    private boolean suitsFactors(int rank) {
        return problem.features().axes().isRotated()
                || problem.targets().isRotated()
                || ((long) schema.dx() * schema.dy() >= LEAST_FACTORED
                        && Factors.isLow(rank, schema.dy(), schema.dx()));
    }

    /** Factorises the small matrix B = Aᵀ, and expands each factor on its own side. */
    private Factors factors(Engine engine, Dense slopes, int rank) {
        Factors small;
        try (Workspace workspace = Workspace.open(engine, 1, problem.rank())) {
            // In these units, each entry is the share of a target that a feature adds to it.
            Dense featureNorms =
                    Blocks.row(Blocks.columnNorms(problem.features().r())).transpose();
            double[] targetNorms = new double[problem.coordinates()];
            Arrays.setAll(targetNorms, i -> problem.targets().isRotated() ? 1 : data.norm(schema.regressors() + i));
            small = Factors.of(
                    slopes,
                    rank,
                    workspace
                            .share(standardSpan == null ? featureNorms : Blocks.stack(featureNorms, featureNorms))
                            .reciprocal(),
                    workspace.share(Blocks.row(targetNorms)));
        }
        double featureUnit = Math.scalb(1.0, data.featureExponent());
        Dense left = timesRows(
                problem.targets().expand(small.right()), i -> data.unit(schema.regressors() + i) / featureUnit);
        Dense right = timesRows(expand(small.left()), j -> featureUnit / data.unit(schema.du() + j));
        if (small.width() > 0 && !Double.isFinite(4 * Binade.of(left) * Binade.of(right) * small.width())) {
            throw Scaled.outOfRange();
        }
        return new Factors(left, right);
    }

    private static Dense timesRows(Dense matrix, IntToDoubleFunction ratios) {
        Dense result = matrix.copy();
        for (int i = 0; i < matrix.rows(); i++) {
            convertRow(result, i, ratios.applyAsDouble(i));
        }
        return result;
    }

    private static void convertRow(Dense matrix, int row, double ratio) {
        double[] values = matrix.values();
        for (int at = row * matrix.columns(); at < (row + 1) * matrix.columns(); at++) {
            values[at] = converted(values[at], ratio);
        }
    }

    /** Transposes the slopes of the regressors from {@code first} on, and undoes the scaling. */
    private Dense inDataUnits(Dense slopes, int first) {
        Dense result = slopes.transpose();
        for (int i = 0; i < result.rows(); i++) {
            double targetUnit = data.unit(schema.regressors() + i);
            for (int j = 0; j < result.columns(); j++) {
                result.set(i, j, converted(result.get(i, j), targetUnit / data.unit(first + j)));
            }
        }
        return result;
    }

    private static double converted(double slope, double ratio) {
        double value = slope == 0 ? 0 : slope * ratio;
        if (!Double.isFinite(value) || (slope != 0 && ratio < Double.MIN_NORMAL)) {
            throw Scaled.outOfRange();
        }
        return value;
    }

    /** The inputs and the intercept get the least-squares fit to what A leaves unexplained. */
    private Model.Terms around(Coefficients a) {
        Dense b = schema.du() == 0 ? new Dense(schema.dy(), 0) : inputCoefficients(a);
        double[] intercept = new double[schema.dy()];
        if (data.settings().intercept()) {
            double[] byFeatures =
                    a.applyTo(means(schema.du(), schema.regressors())).values();
            double[] byInputs =
                    Blocks.productWithTranspose(means(0, schema.du()), b).values();
            Arrays.setAll(intercept, i -> data.moments().mean(schema.regressors() + i) - byFeatures[i] - byInputs[i]);
        }
        if (!Blocks.row(intercept).isFinite() || !b.isFinite()) {
            throw Scaled.outOfRange();
        }
        return new Model.Terms(a, b, Blocks.row(intercept));
    }

    private Dense inputCoefficients(Coefficients a) {
        Dense effects = problem.inputEffects();
        // The features that go with one scaled unit of each input.
        Dense features = Blocks.columns(effects, 0, schema.dx());
        Arrays.setAll(features.values(), i -> features.values()[i] * data.unit(schema.du() + i % schema.dx()));
        Dense slopes = a.applyTo(features);
        for (int k = 0; k < slopes.rows(); k++) {
            for (int i = 0; i < schema.dy(); i++) {
                double explained = slopes.get(k, i) / data.unit(schema.regressors() + i);
                slopes.set(k, i, effects.get(k, schema.dx() + i) - explained);
            }
        }
        return inDataUnits(slopes, 0);
    }

    private Dense means(int from, int to) {
        return Blocks.row(
                IntStream.range(from, to).mapToDouble(data.moments()::mean).toArray());
    }
}
