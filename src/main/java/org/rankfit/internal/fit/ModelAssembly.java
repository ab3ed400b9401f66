package org.rankfit.internal.fit;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Units;
import org.rankfit.internal.model.Companion;
import org.rankfit.internal.model.HostBackend;
import org.rankfit.internal.model.LazySpectrum;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.seam.Engine;

/** Takes a solution back to the user's columns and units. */
final class ModelAssembly {
    private ModelAssembly() {}

    static Model of(Engine engine, Model.Origin origin, Solution solution) {
        return Stability.guarded(solution, chosen -> build(engine, origin, chosen));
    }

    private static Model build(Engine engine, Model.Origin origin, Solution solution) {
        Scaled data = solution.problem().data();
        if (!solution.coefficients().isFinite() || Double.isNaN(solution.rank())) {
            throw new IllegalArgumentException(data.settings().recipe().method().label()
                    + " broke down numerically on this data: check that `withSigma` and `withPenalty` are in the data's"
                    + " units, or try `withStandardize`");
        }
        Model.Terms terms = Terms.of(engine, solution);
        HostBackend host = HostBackend.after(engine.name());
        Model model = new Model(
                origin,
                data.settings(),
                data.schema(),
                terms,
                figures(solution),
                rSquared(solution),
                solution.spectrum() != null
                        ? LazySpectrum.known(solution.spectrum(), data.coefficientExponent())
                        : LazySpectrum.of(host, solution.leastSquares(), data.coefficientExponent()),
                data.schema().isSystem()
                        ? Companion.of(host, terms.coefficients(), (int) solution.rank())
                                .eigenvalues(engine)
                        : new Dense(0, 2),
                List.of(Uncertainties.of(solution)),
                List.of());
        return model.withWarnings(Warnings.about(solution, model));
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
                        : ifFinite(Math.scalb(solution.penalty(), Staging.exponent(penaltyUnits, data))),
                Double.isNaN(solution.certifiedRank()) ? null : (int) solution.certifiedRank(),
                ifFinite(Math.scalb(solution.certifiedThreshold(), exponent)),
                ifFinite(Math.pow(Math.scalb(solution.errorNorm(), exponent), 2)));
    }

    private static @Nullable Double ifFinite(double value) {
        return Double.isFinite(value) ? value : null;
    }

    private static Dense rSquared(Solution solution) {
        Scaled data = solution.problem().data();
        double[] residuals = solution.problem().residualNorms();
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
