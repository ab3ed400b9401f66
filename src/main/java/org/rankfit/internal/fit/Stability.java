package org.rankfit.internal.fit;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.model.Model;

/**
 * Keeps a system's estimate about as stable as least squares. Shrinking hardly changes the predictions in a direction
 * that the states all but never take, such as the rounding of a calendar column, yet an eigenvalue there can be huge.
 */
final class Stability {
    /** Growth that is this much faster needs a thousand steps to gain a factor of e. */
    private static final double TOLERANCE = 1.001;

    /** Moving a model of snapshots gives it a direction for every row, which is worth it only against fast growth. */
    private static final double WIDE_TOLERANCE = 1.05;

    /** The shares of the way to least squares that are tried, in turn. */
    private static final List<Double> SHARES = List.of(0.125, 0.25, 0.5, 0.75);

    private Stability() {}

    /** A rank that was asked for is kept, whatever it does to the eigenvalues. */
    static Model guarded(Solution solution, Function<Solution, Model> build) {
        Model model = build.apply(solution);
        Recipe recipe = model.settings().recipe();
        Reduced problem = solution.problem();
        double tolerance = problem.targets().isRotated() ? WIDE_TOLERANCE : TOLERANCE;
        if (!model.schema().isSystem()
                || !recipe.method().guardsStability()
                || recipe.rank() != null
                || model.spectralRadius() <= tolerance) {
            return model;
        }
        Model plain = build.apply(solution.towardsLeastSquares(1));
        double limit = Math.max(1, plain.spectralRadius()) * tolerance;
        if (model.spectralRadius() <= limit) {
            return model;
        }
        for (double share : SHARES) {
            Model nearer = build.apply(solution.towardsLeastSquares(share));
            if (nearer.spectralRadius() <= limit) {
                return explained(nearer, share, model, plain);
            }
        }
        return explained(plain, 1, model, plain);
    }

    private static Model explained(Model chosen, double share, Model first, Model plain) {
        String sentence = String.format(
                Locale.ROOT,
                "%s would have had the spectral radius %.4g, where least squares has %.4g, so it was moved %.0f%% of the way to least squares.",
                first.settings().recipe().method().label(),
                first.spectralRadius(),
                plain.spectralRadius(),
                100 * share);
        return chosen.withWarnings(
                Stream.concat(chosen.warnings().stream(), Stream.of(sentence)).toList());
    }
}
