package org.rankfit.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Conditions;
import org.rankfit.internal.estimate.Estimate;
import org.rankfit.internal.estimate.Problem;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.BatchMoments;
import org.rankfit.internal.summary.Moments;
import org.rankfit.internal.summary.Schema;

/**
 * Fits data sets whose rows are on a device, and leaves the results there. A regular item, whose features are
 * independent and whose columns all vary, never leaves it. Any other sends its summary through the {@link Fitter}.
 */
public final class Resident {
    /** A column that is smaller than this, beside the largest of its kind, is for {@link Scaled} to judge. */
    private static final double LEAST_NORM = 1e-90;

    private final Engine engine;
    private final Workspace workspace;
    private final Schema schema;
    private final Settings settings;
    private final BatchMoments moments;
    private final @Nullable Regular regular;

    /** The finite items that are not regular. */
    private final BitSet irregular = new BitSet();

    private @Nullable List<Moments> downloaded;

    /**
     * Each item's fit; NaN where it has none.
     *
     * @param coefficients A, dy × dx
     * @param intercept dy × 1
     */
    public record Fitted(Batch coefficients, Batch intercept, Batch rank) {}

    /** Units of the columns, as a row; and the power of two in them, 1 × 1, by which settings are divided. */
    private record Scales(Batch columns, Batch shared) {}

    /** The problem of all items in scaled units, with NaN for those that are not regular. */
    private record Regular(Problem problem, Scales features, Scales targets, Batch holds) {}

    /** Summarises the rows. The settings' own recipe is not used. */
    public Resident(Engine engine, Schema schema, Settings settings, Batch x, Batch y) {
        this.engine = engine;
        this.schema = schema;
        this.settings = settings;
        workspace = x.workspace();
        moments = BatchMoments.of(x, y);
        // More targets than rows are fitted in their row space.
        regular = degrees() >= 0 && moments.count() > schema.dy() ? pose() : null;
        if (regular != null) {
            List<Dense> flags =
                    regular.holds.beside(moments.offset().times(0).sum()).download();
            for (int i = 0; i < flags.size(); i++) {
                irregular.set(i, flags.get(i).get(0, 0) != 1 && flags.get(i).get(0, 1) == 0);
            }
        }
    }

    /** Fits regressions, and keeps no memory but that of the result. */
    public static Fitted fit(Engine engine, Settings settings, Batch x, Batch y) {
        Schema schema = Schema.regression(x.columns(), y.columns());
        Workspace workspace = x.workspace();
        Fitted kept = new Fitted(
                workspace.filled(schema.dy(), schema.dx(), 0),
                workspace.filled(schema.dy(), 1, 0),
                workspace.scalar(0));
        workspace.scoped(() -> {
            Fitted found = new Resident(engine, schema, settings, x, y).fit(settings.recipe());
            kept.coefficients.assign(found.coefficients);
            kept.intercept.assign(found.intercept);
            kept.rank.assign(found.rank);
        });
        return kept;
    }

    private int degrees() {
        return moments.count() - (settings.intercept() ? 1 : 0) - schema.dx();
    }

    private Regular pose() {
        int dx = schema.dx();
        int dy = schema.dy();
        Batch unscaled = moments.triangle(settings.intercept());
        Scales features = scales(unscaled.block(0, 0, dx, dx), settings.standardize());
        Scales targets = scales(unscaled.block(0, dx, dx + dy, dy), settings.standardize() && settings.sigma() == null);
        Batch units = features.columns.beside(targets.columns);
        Batch factor = unscaled.over(units);
        Batch norms = factor.reduceColumns(Reduction.SUM_OF_SQUARES).sqrt();
        Batch rounding =
                moments.mean().map(Unary.ABS).over(units).times(Scaled.MEAN_ROUNDING * Math.sqrt(moments.count()));
        Batch tolerances = norms.times(Scaled.DEPENDENCE).plus(rounding).block(0, 0, 1, dx);
        Batch closeness = Decompositions.invert(factor.block(0, 0, dx, dx).over(tolerances))
                .sumOfSquares();
        Batch holds = workspace
                .scalar(1)
                .above(closeness)
                .times(norms.above(rounding.max(LEAST_NORM)).reduce(Reduction.MIN));
        Batch kept = factor.failUnless(holds);
        Batch residual = kept.block(dx, dx, dy, dy);
        Double sigma = settings.sigma();
        Conditions conditions = new Conditions(
                workspace.scalar(moments.count()),
                workspace.scalar(degrees()),
                degrees() == 0 || sigma != null ? null : residual.gram(),
                sigma == null ? null : workspace.scalar(sigma).over(targets.shared),
                settings.delta(),
                schema.isSystem());
        Problem problem = Problem.of(kept.block(0, 0, dx, dx), kept.block(0, dx, dx, dy), conditions);
        problem.allowForRounding(rounding.block(0, 0, 1, dx)
                .dot(problem.leastSquares().map(Unary.ABS))
                .sumOfSquares()
                .sqrt()
                .plus(rounding.block(0, dx, 1, dy).sumOfSquares().sqrt())
                .times(0.5));
        return new Regular(problem, features, targets, holds);
    }

    private Scales scales(Batch columns, boolean standardize) {
        if (standardize) {
            Batch largest = columns.map(Unary.ABS).reduceColumns(Reduction.MAX).map(Unary.BINADE);
            Batch norms = columns.over(largest)
                    .reduceColumns(Reduction.SUM_OF_SQUARES)
                    .sqrt();
            return new Scales(norms.times(1 / Math.sqrt(moments.count())).times(largest), workspace.scalar(1));
        }
        Batch shared = columns.map(Unary.ABS).reduce(Reduction.MAX).map(Unary.BINADE);
        return new Scales(shared.times(workspace.filled(1, columns.columns(), 1)), shared);
    }

    /** Throws {@link IllegalArgumentException} if the shape of the data refuses the recipe. */
    public Fitted fit(Recipe recipe) {
        Fitter.requireRank(recipe, schema);
        if (degrees() <= 0 && settings.sigma() == null && recipe.needsSigma()) {
            throw new IllegalArgumentException(recipe.method().label() + " needs sigma, and " + moments.count()
                    + " rows leave no residual to estimate it from: give it with `withSigma`");
        }
        // The rank test draws on the host's summaries.
        if (regular == null || recipe.autoRank()) {
            return fromSummaries(recipe, item -> true);
        }
        Fitted direct = inPlace(regular, recipe);
        if (irregular.isEmpty()) {
            return direct;
        }
        Fitted others = fromSummaries(recipe, irregular::get);
        Batch which = workspace.scalars(IntStream.range(0, workspace.items())
                .mapToDouble(i -> irregular.get(i) ? 0 : 1)
                .toArray());
        return new Fitted(
                direct.coefficients.where(which, others.coefficients),
                direct.intercept.where(which, others.intercept),
                direct.rank.where(which, others.rank));
    }

    private Fitted inPlace(Regular posed, Recipe recipe) {
        Estimate estimate = recipe.estimate(posed.problem, (value, units) -> workspace
                .scalar(value)
                .over(power(posed.features.shared, units.featurePower()))
                .over(power(posed.targets.shared, units.targetPower())));
        Batch transposed =
                estimate.convergedCoefficients().times(posed.targets.columns).over(posed.features.columns.transpose());
        Batch failure = transposed.times(0).sum();
        Batch mean = moments.mean();
        Batch intercept = settings.intercept()
                ? mean.block(0, schema.dx(), 1, schema.dy())
                        .minus(mean.block(0, 0, 1, schema.dx()).dot(transposed))
                : workspace.filled(1, schema.dy(), 0).plus(failure);
        return new Fitted(
                transposed.transpose(), intercept.transpose(), estimate.rank().plus(failure));
    }

    private Batch power(Batch base, int exponent) {
        Batch result = workspace.scalar(1);
        for (int i = 0; i < Math.abs(exponent); i++) {
            result = exponent > 0 ? result.times(base) : result.over(base);
        }
        return result;
    }

    private Fitted fromSummaries(Recipe recipe, IntPredicate wanted) {
        downloaded = downloaded != null ? downloaded : moments.download();
        List<Moments> all = downloaded;
        List<Attempt<Fitter.Data>> sets = IntStream.range(0, all.size())
                .mapToObj(i -> wanted.test(i) ? data(schema, all.get(i)) : Attempt.<Fitter.Data>refused("not wanted"))
                .toList();
        List<Attempt<Model>> models = new Fitter(engine, settings.withRecipe(recipe), sets.size()).fit(sets);
        return new Fitted(
                upload(models, schema.dy(), schema.dx(), Model::denseCoefficients),
                upload(models, schema.dy(), 1, model -> model.terms()
                        .intercept()
                        .transpose()),
                upload(
                        models,
                        1,
                        1,
                        model -> new Dense(1, 1, new double[] {model.figures().rank()})));
    }

    /** The summaries of rows on a device, for whole fits. */
    public static List<Attempt<Fitter.Data>> summaries(Batch x, Batch y) {
        Schema schema = Schema.regression(x.columns(), y.columns());
        List<Moments> all = new ArrayList<>();
        x.workspace().scoped(() -> all.addAll(BatchMoments.of(x, y).download()));
        return all.stream().map(moments -> data(schema, moments)).toList();
    }

    private static Attempt<Fitter.Data> data(Schema schema, Moments moments) {
        return moments.isFinite()
                ? new Attempt<>(new Fitter.Data(schema, moments), "")
                : Attempt.refused("x and y must be finite, but this item has failed or is too large to add up");
    }

    private Batch upload(List<Attempt<Model>> models, int rows, int columns, Function<Model, Dense> part) {
        Dense missing = new Dense(rows, columns);
        Arrays.fill(missing.values(), Double.NaN);
        return workspace.upload(models.stream()
                .map(model -> model.succeeded() ? part.apply(model.get()) : missing)
                .toList());
    }
}
