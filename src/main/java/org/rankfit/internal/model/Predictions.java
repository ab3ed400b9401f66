package org.rankfit.internal.model;

import org.ejml.dense.row.CommonOps_DDRM;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.summary.Schema;

/** Applies a model to new data. */
public final class Predictions {
    /** For fewer rows or operations, copying the model to a backend costs about as much as applying it in place. */
    private static final int FEW_ROWS = 8;

    private static final double LEAST_BACKEND_WORK = 1e6;

    private Predictions() {}

    /** Takes rows of [features | inputs], and works on the calling thread. */
    public static Dense predict(Model model, Dense x) {
        double work = PredictionCrew.work(model, x.rows());
        if (x.rows() >= FEW_ROWS && work >= LEAST_BACKEND_WORK) {
            try (Engine engine = model.host().open(work)) {
                return predict(engine, model, x);
            }
        }
        Schema schema = model.schema();
        if (x.rows() == 0) {
            return new Dense(0, schema.dy());
        }
        requireRegressors(schema, x);
        Dense y = apply(model.terms(), Blocks.columns(x, 0, schema.dx()), Blocks.columns(x, schema.dx(), schema.du()));
        requireInRange(y.isFinite());
        return y;
    }

    public static Dense predict(Engine engine, Model model, Dense x) {
        if (x.rows() > 0) {
            requireRegressors(model.schema(), x);
        }
        return PredictionCrew.predict(engine, model, x);
    }

    static void requireInRange(boolean finite) {
        if (!finite) {
            throw new IllegalArgumentException("a prediction is too large for a double: check the units of x");
        }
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
