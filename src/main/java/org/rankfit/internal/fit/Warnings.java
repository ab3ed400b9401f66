package org.rankfit.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.estimate.Estimate;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.estimate.RankRole;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.summary.Schema;

/** What a user should know about a fit: each sentence gives a cause, and a cure where there is one. */
final class Warnings {
    /** From this ratio of scales on, the small columns have next to no say in what is kept. */
    private static final double LOPSIDED = 1e4;

    /** From here on, a small target is lost in the rounding errors of a large one. */
    private static final double LOST_IN_ROUNDING = 1e10;

    /** The threshold of tlse has this factor to spare. */
    private static final double UNEVEN_NOISE = 2;

    /** From this ν on, equal noise levels do not look uneven by chance. */
    private static final int ENOUGH_DEGREES = 20;

    private final Solution solution;
    private final Reduced problem;
    private final Scaled data;
    private final Schema schema;
    private final Model model;
    private final Method method;
    private final List<String> sentences = new ArrayList<>();

    private Warnings(Solution solution, Model model) {
        this.solution = solution;
        this.model = model;
        problem = solution.problem();
        data = problem.data();
        schema = data.schema();
        method = data.settings().recipe().method();
    }

    static List<String> about(Solution solution, Model model) {
        Warnings warnings = new Warnings(solution, model);
        warnings.checkRows();
        warnings.checkColumns();
        warnings.checkScales();
        warnings.checkNoise();
        warnings.checkRank();
        warnings.checkSolver();
        return warnings.sentences;
    }

    /** Why an estimator that needs σ cannot run at ν = 0. */
    static String noSigma(Reduced problem, Recipe recipe) {
        String hint = transposedHint(problem);
        return recipe.method().label() + " needs the noise level, but least squares fits " + sizes(problem)
                + " exactly and leaves no residual to estimate it from: give it with `withSigma`, add rows,"
                + " or use `Estimator.shrinkage()`" + (hint.isEmpty() ? "" : ". " + hint);
    }

    private static String sizes(Reduced problem) {
        Schema schema = problem.schema();
        long rows = problem.data().moments().count();
        return schema.isSystem()
                ? Words.count(rows, "transition") + " of " + schema.shape()
                : Words.count(rows, "row") + " of " + Words.count(schema.dx(), "feature");
    }

    private static String transposedHint(Reduced problem) {
        return Orientation.looksTransposed(problem)
                ? "The series has more states than instants and may be transposed: a row must be an instant, and a"
                        + " column a state."
                : "";
    }

    private boolean hasTooFewRows() {
        return problem.degrees() == 0 && problem.rank() < schema.dx();
    }

    private void checkRows() {
        if (data.freeRows() < schema.regressors() && problem.rank() < schema.dx()) {
            sentences.add("There are fewer rows than unknowns: " + sizes(problem) + " determine only "
                    + Words.count(problem.rank(), "direction") + " of " + schema.dx()
                    + ", and the estimate is zero in the others (minimum norm).");
        }
        if (!problem.hasSigma()) {
            sentences.add("Least squares fits the rows exactly, so the noise level is unknown and no rank is"
                    + " certified. Give `withSigma` if you know it.");
        }
        String hint = transposedHint(problem);
        if (!hint.isEmpty()) {
            sentences.add(hint);
        }
    }

    private void checkColumns() {
        String constant = data.settings().intercept() ? "Constant" : "All-zero";
        String zero = " get zero coefficients: ";
        name(constant + " inputs" + zero, constants(0, schema.du()));
        name(constant + " features" + zero, constants(schema.du(), schema.regressors()));
        name(constant + " targets" + zero, constants(schema.regressors(), schema.width()));
        String collinear = " cannot be told apart, so they share their effect (minimum norm): ";
        name(
                "Collinear inputs" + collinear,
                problem.inputs().collinear().stream().mapToInt(j -> j));
        if (!hasTooFewRows()) {
            name("Collinear features" + collinear, features(problem.features().collinear()));
            name(
                    "Features that the inputs determine, as under exact feedback, get zero coefficients, and their"
                            + " effect goes to the inputs: ",
                    features(problem.features().unused()).filter(j -> !data.isConstant(j)));
        }
    }

    private IntStream constants(int from, int to) {
        return IntStream.range(from, to).filter(data::isConstant);
    }

    private IntStream features(List<Integer> indices) {
        return indices.stream().mapToInt(j -> schema.du() + j);
    }

    private void name(String finding, IntStream columns) {
        List<String> names = columns.mapToObj(schema::name).toList();
        if (!names.isEmpty()) {
            sentences.add(finding + Words.list(names) + ".");
        }
    }

    private void checkScales() {
        Scaled.Spread features = data.featureSpread();
        Scaled.Spread targets = data.targetSpread();
        if (method.dependsOnFeatureUnits() && features.ratio() > LOPSIDED) {
            sentences.add("The " + features.describe() + ", and what " + method.label()
                    + " keeps depends on the features' units. Unless those are meant, use `withStandardize`.");
        } else if (targets.ratio() > (method.poolsTargets() ? LOPSIDED : LOST_IN_ROUNDING)) {
            sentences.add("The " + targets.describe() + ", so the large targets decide the noise level and the rank."
                    + " Unless that is meant, use `withStandardize` without `withSigma`.");
        }
    }

    private void checkNoise() {
        if (model.figures().rank() == 0
                || !data.settings().recipe().needsSigma()
                || data.settings().sigma() != null
                || problem.degrees() < ENOUGH_DEGREES) {
            return;
        }
        double[] residuals = problem.residualNorms();
        double pooled = Blocks.norm(residuals) / Math.sqrt(residuals.length);
        int first = schema.regressors();
        name(
                method.label() + " assumes one noise level, and may keep noise as signal, as these targets have over"
                        + " twice the pooled one (give their level with `withSigma`): ",
                IntStream.range(first, schema.width())
                        .filter(j -> residuals[j - first] > Math.max(UNEVEN_NOISE * pooled, data.tolerance(j))));
    }

    private void checkRank() {
        Integer asked = data.settings().recipe().rank();
        int rank = model.figures().rank();
        if (asked != null && rank < asked && method.rankRole() == RankRole.EXACT) {
            sentences.add("The rank is " + rank + " and not " + asked
                    + ", as least squares has no more singular values above rounding level.");
        } else if (rank == 0 && (asked == null || asked > 0)) {
            sentences.add(method.label() + " kept nothing, so the coefficients are zero: " + whyNothing());
        }
    }

    private String whyNothing() {
        Double threshold = model.figures().threshold();
        if (problem.rank() == 0) {
            return "no feature varies on its own.";
        }
        if (Blocks.norm(solution.leastSquares().values()) == 0) {
            return "the features explain nothing of the targets.";
        }
        return method.whyNothing(
                threshold == null ? "" : number(threshold), data.settings().standardize());
    }

    private void checkSolver() {
        if (solution.gap() > Estimate.GAP_TOLERANCE) {
            sentences.add("The nuclear-norm solver did not converge: its relative duality gap is "
                    + number(solution.gap()) + ", and the goal is " + number(Estimate.GAP_TOLERANCE)
                    + ". Try `withStandardize` or a larger `withPenalty`.");
        }
    }

    private static String number(double value) {
        return String.format(Locale.ROOT, "%.3g", value);
    }
}
