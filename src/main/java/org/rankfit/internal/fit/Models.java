package org.rankfit.internal.fit;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Units;
import org.rankfit.internal.model.Coefficients;
import org.rankfit.internal.model.Companion;
import org.rankfit.internal.model.HostBackend;
import org.rankfit.internal.model.LazySpectrum;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.summary.Schema;

/** Takes a solution back to the user's columns and units. */
final class Models {
    private Models() {}

    static Model of(Engine engine, Model.Origin origin, Solution solution) {
        Scaled data = solution.problem().data();
        if (!solution.coefficients().isFinite() || Double.isNaN(solution.rank())) {
            throw new IllegalArgumentException(data.settings().recipe().method().label()
                    + " broke down numerically on this data: check that `withSigma` and `withPenalty` are in the data's"
                    + " units, or try `withStandardize`");
        }
        Model.Terms terms = terms(solution);
        Model model = new Model(
                origin,
                data.settings(),
                data.schema(),
                terms,
                figures(solution),
                rSquared(solution),
                LazySpectrum.of(solution.leastSquares(), data.coefficientExponent()),
                data.schema().isSystem()
                        ? Companion.of(HostBackend.after(engine.name()), terms.coefficients(), (int) solution.rank())
                                .eigenvalues(engine)
                        : new Dense(0, 2),
                List.of(),
                List.of());
        return model.withWarnings(Warnings.about(solution, model));
    }

    /** The inputs and the intercept get the least-squares fit to what A leaves unexplained. */
    private static Model.Terms terms(Solution solution) {
        Reduced problem = solution.problem();
        Scaled data = problem.data();
        Schema schema = data.schema();
        Dense slopes = problem.features().expand(solution.coefficients());
        Dense effects = problem.inputEffects();
        Dense inputSlopes = Blocks.minusProduct(
                Blocks.columns(effects, schema.dx(), schema.dy()), Blocks.columns(effects, 0, schema.dx()), slopes);
        Dense a = inDataUnits(data, slopes, schema.du());
        Dense b = inDataUnits(data, inputSlopes, 0);
        double[] intercept = new double[schema.dy()];
        if (data.settings().intercept()) {
            Arrays.setAll(
                    intercept,
                    i -> data.moments().mean(schema.regressors() + i)
                            - atMean(data, a.row(i), schema.du())
                            - atMean(data, b.row(i), 0));
        }
        if (!Blocks.row(intercept).isFinite()) {
            throw Scaled.outOfRange();
        }
        return new Model.Terms(Coefficients.of(a), b, Blocks.row(intercept));
    }

    /** Transposes the slopes of the regressors from {@code first} on, and undoes the scaling. */
    private static Dense inDataUnits(Scaled data, Dense slopes, int first) {
        Dense result = slopes.transpose();
        for (int i = 0; i < result.rows(); i++) {
            double targetUnit = data.unit(data.schema().regressors() + i);
            for (int j = 0; j < result.columns(); j++) {
                double slope = result.get(i, j);
                double ratio = targetUnit / data.unit(first + j);
                double value = slope == 0 ? 0 : slope * ratio;
                if (!Double.isFinite(value) || (slope != 0 && ratio < Double.MIN_NORMAL)) {
                    throw Scaled.outOfRange();
                }
                result.set(i, j, value);
            }
        }
        return result;
    }

    private static double atMean(Scaled data, double[] slopes, int first) {
        double sum = 0;
        for (int j = 0; j < slopes.length; j++) {
            sum += slopes[j] * data.moments().mean(first + j);
        }
        return sum;
    }

    private static Model.Figures figures(Solution solution) {
        Reduced problem = solution.problem();
        Scaled data = problem.data();
        int exponent = data.coefficientExponent();
        Units penaltyUnits = data.settings().recipe().method().penaltyUnits();
        return new Model.Figures(
                data.moments().count(),
                (int) solution.rank(),
                problem.rank(),
                problem.sigma(),
                ifFinite(Math.scalb(solution.threshold(), exponent)),
                penaltyUnits == null
                        ? null
                        : ifFinite(Math.scalb(solution.penalty(), Problems.exponent(penaltyUnits, data))),
                Double.isNaN(solution.certifiedRank()) ? null : (int) solution.certifiedRank(),
                ifFinite(Math.scalb(solution.certifiedThreshold(), exponent)),
                ifFinite(Math.pow(Math.scalb(solution.errorNorm(), exponent), 2)));
    }

    private static @Nullable Double ifFinite(double value) {
        return Double.isFinite(value) ? value : null;
    }

    private static Dense rSquared(Solution solution) {
        Scaled data = solution.problem().data();
        double[] residuals = Blocks.columnNorms(solution.problem().residual());
        boolean explainsNothing =
                solution.rank() == 0 && solution.problem().inputs().rank() == 0;
        double[] shares = new double[residuals.length];
        for (int j = 0; j < shares.length; j++) {
            double total = data.norm(data.schema().regressors() + j);
            double left = residuals[j] * residuals[j] + solution.misfit().get(0, j);
            shares[j] = total == 0 ? 1 : explainsNothing ? 0 : 1 - left / (total * total);
        }
        return Blocks.row(shares);
    }
}
