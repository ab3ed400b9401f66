package org.rankfit.internal.fit;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Conditions;
import org.rankfit.internal.estimate.Estimate;
import org.rankfit.internal.estimate.Problem;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.estimate.Units;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Groups;
import org.rankfit.internal.summary.Schema;

/** Reduced data sets with one {@link #key} and q > 0, on the device as one {@link Problem}. */
final class Staging {
    private static final double PROJECTION_ROUNDING = 16 * Math.ulp(1.0);

    /** About how many matrices of an item's size an estimator keeps alive. */
    private static final long LIVE_MATRICES = 24;

    private final Engine engine;
    private final Workspace workspace;
    private final List<Reduced> items;
    private final Problem problem;
    private @Nullable List<StandardSpan> standardSpans;

    Staging(Engine engine, Workspace workspace, List<Reduced> items) {
        this.engine = engine;
        this.workspace = workspace;
        this.items = items;
        Reduced first = items.get(0);
        Settings settings = first.data().settings();
        Double sigma = settings.sigma();
        Conditions conditions = new Conditions(
                scalars(item -> (double) item.data().moments().count()),
                scalars(item -> (double) item.degrees()),
                first.degrees() == 0 || sigma != null
                        ? null
                        : workspace.keeping(() -> uploadPadded(
                                        workspace,
                                        items.stream().map(Reduced::residual).toList())
                                .gram()),
                sigma == null
                        ? null
                        : scalars(item -> Math.scalb(sigma, -item.data().targetExponent())),
                settings.delta(),
                first.schema().isSystem());
        problem = Problem.of(
                upload(item -> item.features().r()),
                upload(item -> item.features().projected()),
                conditions);
        problem.embedIn(first.schema().dy());
        if (isSingular(first)) {
            problem.markSingular();
        }
        if (hasTwoSpans(first)) {
            problem.offerStandardised(() -> workspace.upload(
                    standardSpans().stream().map(StandardSpan::factor).toList()));
        }
        if (canPersist(first)) {
            problem.offerPersistence(() -> upload(Staging::persistence));
        }
        Batch leastSquares = problem.leastSquares();
        problem.allowForRounding(workspace
                .keeping(() -> upload(Staging::featureRounding).dot(leastSquares.map(Unary.ABS)))
                .sumOfSquares()
                .sqrt()
                .plus(scalars(Staging::targetRounding)));
    }

    /** Equal for items that can share a batch. */
    static Object key(Reduced item) {
        return List.of(
                item.rank(),
                item.schema().dy(),
                item.coordinates(),
                item.degrees() == 0,
                item.schema().isSystem(),
                isSingular(item),
                hasTwoSpans(item),
                canPersist(item));
    }

    private static boolean isSingular(Reduced item) {
        return item.rank() < item.schema().dx();
    }

    private static boolean hasTwoSpans(Reduced item) {
        return isSingular(item) && item.data().featureSpread().ratio() > Problem.UNLIKE_NORMS;
    }

    private static boolean canPersist(Reduced item) {
        return item.schema().isSystem()
                && item.degrees() > 0
                && !item.features().axes().isRotated()
                && !item.targets().isRotated();
    }

    private static Dense persistence(Reduced item) {
        Schema schema = item.schema();
        Dense a = new Dense(schema.dy(), schema.dx());
        for (int j = 0; j < schema.dy(); j++) {
            a.set(j, j, item.data().unit(schema.du() + j) / item.data().unit(schema.regressors() + j));
        }
        return item.features().coordinates(a).transpose();
    }

    /** Each item's, for an estimate with a standardised part. */
    List<StandardSpan> standardSpans() {
        if (standardSpans == null) {
            standardSpans =
                    items.stream().map(item -> StandardSpan.of(engine, item)).toList();
        }
        return standardSpans;
    }

    static int batchSize(Engine engine, Reduced item) {
        return item.targets().isRotated()
                ? 1
                : Groups.batchSize(engine, order(item), LIVE_MATRICES * order(item) * order(item));
    }

    static Workspace openWorkspace(Engine engine, List<Reduced> items) {
        return Workspace.open(engine, items.size(), order(items.get(0)));
    }

    private static int order(Reduced item) {
        return Math.max(item.rank(), item.coordinates());
    }

    /** Uploads matrices that differ in height, with rows of zeros below the shorter ones. */
    static Batch uploadPadded(Workspace workspace, List<Dense> matrices) {
        int height = matrices.stream().mapToInt(Dense::rows).max().orElseThrow();
        return workspace.upload(matrices.stream()
                .map(matrix -> matrix.rows() == height
                        ? matrix
                        : Blocks.stack(matrix, new Dense(height - matrix.rows(), matrix.columns())))
                .toList());
    }

    /** The exponent of the power of two that takes a value from the scaled problem to the user's units. */
    static int exponent(Units units, Scaled data) {
        return units.exponent(data.featureExponent(), data.targetExponent());
    }

    Problem problem() {
        return problem;
    }

    Estimate estimate(Recipe recipe) {
        return recipe.estimate(
                problem, (value, units) -> scalars(item -> Math.scalb(value, -exponent(units, item.data()))));
    }

    private static Dense featureRounding(Reduced item) {
        Schema schema = item.schema();
        return Blocks.row(item.features().errorNorms(rounding(item, schema.du(), schema.regressors())));
    }

    private static double targetRounding(Reduced item) {
        return Blocks.norm(
                rounding(item, item.schema().regressors(), item.schema().width()));
    }

    /** The error that these columns keep from the mean and the inputs that were taken out of them. */
    private static double[] rounding(Reduced item, int from, int to) {
        Scaled data = item.data();
        double share = item.inputs().rank() == 0 ? 0 : PROJECTION_ROUNDING;
        return IntStream.range(from, to)
                .mapToDouble(j -> data.isConstant(j) ? 0 : data.meanRounding(j) / 2 + share * data.norm(j))
                .toArray();
    }

    private Batch upload(Function<Reduced, Dense> part) {
        return workspace.upload(items.stream().map(part).toList());
    }

    private Batch scalars(ToDoubleFunction<Reduced> part) {
        return workspace.scalars(items.stream().mapToDouble(part).toArray());
    }
}
