package org.rankfit.internal.model;

import org.ejml.dense.row.CommonOps_DDRM;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.summary.Schema;

/** Applies a model to new data. */
public final class Predictions {
    private Predictions() {}

    /** Takes rows of [features | inputs]. */
    public static Dense predict(Model model, Dense x) {
        Schema schema = model.schema();
        if (x.rows() == 0) {
            return new Dense(0, schema.dy());
        }
        requireRegressors(schema, x);
        Dense y = apply(model.terms(), Blocks.columns(x, 0, schema.dx()), Blocks.columns(x, schema.dx(), schema.du()));
        if (!y.isFinite()) {
            throw new IllegalArgumentException("a prediction is too large for a double: check the units of x");
        }
        return y;
    }

    /** How far from each prediction a new value lies with this probability. */
    public static Dense margins(Model model, Dense x, double probability) {
        Intervals intervals = Uncertainty.intervalsOf(model);
        double quantile = intervals.quantile(probability);
        if (x.rows() == 0) {
            return new Dense(0, model.schema().dy());
        }
        requireRegressors(model.schema(), x);
        return intervals.margins(x, quantile);
    }

    private static void requireRegressors(Schema schema, Dense x) {
        Checks.columns(schema.du() == 0 ? "x" : "x (features, then inputs)", x.columns(), schema.regressors());
        Checks.finite("x", x);
    }

    private static Dense apply(Model.Terms terms, Dense x, Dense u) {
        double[] intercept = terms.intercept().values();
        Dense y = terms.coefficients().applyTo(x);
        for (int i = 0; i < y.rows(); i++) {
            for (int j = 0; j < intercept.length; j++) {
                y.values()[i * intercept.length + j] += intercept[j];
            }
        }
        if (u.columns() > 0) {
            CommonOps_DDRM.multAddTransB(Blocks.view(u), Blocks.view(terms.inputCoefficients()), Blocks.view(y));
        }
        return y;
    }
}
