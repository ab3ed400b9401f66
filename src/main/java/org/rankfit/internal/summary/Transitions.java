package org.rankfit.internal.summary;

import org.rankfit.internal.base.Checks;

/** Turns a system's instants into the rows [u_t … u_{t−Q+1}, u_{t+1} | x_t … x_{t−P+1} | x_{t+1}]. */
public final class Transitions {
    private final Accumulator rows;
    private final Schema schema;
    private final int inputs;
    private final int history;

    /** The next row's regressors. */
    private final double[] recent;

    /** How many of its lags are filled. */
    private int known;

    public Transitions(Accumulator rows) {
        this.rows = rows;
        schema = rows.schema();
        inputs = schema.inputNames().size();
        history = schema.terms().history();
        recent = new double[schema.regressors()];
    }

    /** Adds the next instant. A refused one changes nothing. */
    public void add(double[] state, double[] input) {
        rows.requireOpen();
        requireRow("state", state, schema.dy());
        requireRow("input", input, inputs);
        if (schema.feedthrough()) {
            System.arraycopy(input, 0, recent, schema.du() - inputs, inputs);
        }
        if (known == history) {
            rows.addChecked(recent, state, 1);
        } else {
            known++;
        }
        push(input, 0, inputs * schema.inputLags());
        push(state, schema.du(), schema.dx());
    }

    /** Makes these values the first lag of a part of the regressors, and each lag one older. */
    private void push(double[] values, int first, int length) {
        System.arraycopy(recent, first, recent, first + values.length, length - values.length);
        System.arraycopy(values, 0, recent, first, values.length);
    }

    /** Adds a ready-made row, apart from any trajectory. */
    public void addTransition(double[] past, double[] input, double[] next, double weight) {
        Checks.columns("past", past.length, schema.dx());
        Checks.columns("input", input.length, schema.du());
        Checks.columns("next", next.length, schema.dy());
        double[] regressors = new double[schema.regressors()];
        System.arraycopy(input, 0, regressors, 0, input.length);
        System.arraycopy(past, 0, regressors, input.length, past.length);
        rows.add(regressors, next, weight);
    }

    public void endTrajectory() {
        known = 0;
    }

    static void requireRow(String name, double[] values, int length) {
        Checks.columns(name, values.length, length);
        for (int j = 0; j < length; j++) {
            if (!Double.isFinite(values[j])) {
                throw new IllegalArgumentException(name + " must be finite, but has " + values[j] + " in column "
                        + (j + 1) + "; call endTrajectory in place of a missing row");
            }
        }
    }
}
