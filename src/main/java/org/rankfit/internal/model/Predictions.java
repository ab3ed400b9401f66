package org.rankfit.internal.model;

import org.ejml.dense.row.CommonOps_DDRM;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;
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
        Checks.columns(schema.du() == 0 ? "x" : "x (features, then inputs)", x.columns(), schema.regressors());
        Checks.finite("x", x);
        Dense y = apply(model.terms(), Blocks.columns(x, 0, schema.dx()), Blocks.columns(x, schema.dx(), schema.du()));
        if (!y.isFinite()) {
            throw new IllegalArgumentException("a prediction is too large for a double: check the units of x");
        }
        return y;
    }

    /** One state for each row of the inputs, the first of which acts on the last row of the history. */
    public static Dense forecast(Model model, Dense history, Dense inputs) {
        Schema schema = model.schema();
        int states = schema.dy();
        if (history.rows() < schema.lags()) {
            throw new IllegalArgumentException("states must have at least " + Words.count(schema.lags(), "row")
                    + ", one for each lag, but has " + history.rows());
        }
        Checks.columns("states", history.columns(), states);
        Checks.columns("inputs", inputs.columns(), schema.du());
        Checks.finite("inputs", inputs);
        double[] recent = new double[schema.dx()];
        for (int back = 0; back < schema.lags(); back++) {
            System.arraycopy(history.row(history.rows() - 1 - back), 0, recent, back * states, states);
        }
        if (!Blocks.row(recent).isFinite()) {
            Checks.finite("states", history);
        }
        Dense future = new Dense(inputs.rows(), states);
        for (int step = 0; step < future.rows(); step++) {
            Dense next = apply(model.terms(), Blocks.row(recent), Blocks.row(inputs.row(step)));
            if (!next.isFinite()) {
                throw new IllegalArgumentException("the forecast grows too large for a double at step " + (step + 1)
                        + " (the spectral radius is " + model.spectralRadius() + "): ask for fewer `steps`");
            }
            System.arraycopy(recent, 0, recent, states, recent.length - states);
            System.arraycopy(next.values(), 0, recent, 0, states);
            System.arraycopy(next.values(), 0, future.values(), step * states, states);
        }
        return future;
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
