package org.rankfit.internal.dynamics;

import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.summary.Schema;

/** A lag model with its last states and inputs, in the columns of its summary. */
final class LagRun implements Run {
    private final Model.Terms terms;
    private final Schema schema;
    private final boolean intercept;
    private final Dense recentStates;
    private final Dense recentInputs;

    LagRun(Model model, int copies, boolean intercept) {
        this.intercept = intercept;
        terms = model.terms();
        schema = model.schema();
        recentStates = new Dense(copies, schema.dx());
        recentInputs = new Dense(copies, schema.du());
    }

    /** It reads the last P rows of the states, and the last Q of the inputs. */
    static LagRun after(Model model, Dense states, Dense inputs) {
        LagRun run = new LagRun(model, 1, true);
        for (int back = Math.min(states.rows(), run.schema.lags()); back > 0; back--) {
            push(run.recentStates, Blocks.row(states.row(states.rows() - back)), run.schema.lags());
        }
        for (int back = Math.min(inputs.rows(), run.schema.inputLags()); back > 0; back--) {
            push(run.recentInputs, Blocks.row(inputs.row(inputs.rows() - back)), run.schema.inputLags());
        }
        return run;
    }

    @Override
    public Dense predict(Dense inputs) {
        if (schema.feedthrough()) {
            Blocks.put(recentInputs, 0, schema.du() - inputs.columns(), inputs);
        }
        Dense states = Affine.add(terms.coefficients().applyTo(recentStates), intercept ? 1 : 0, terms.intercept());
        return Affine.addProduct(states, recentInputs, terms.inputCoefficients());
    }

    @Override
    public void advance(Dense states, Dense inputs) {
        push(recentStates, states, schema.lags());
        push(recentInputs, inputs, schema.inputLags());
    }

    private static void push(Dense recent, Dense latest, int lags) {
        int width = latest.columns();
        for (int copy = 0; copy < recent.rows(); copy++) {
            int first = copy * recent.columns();
            System.arraycopy(recent.values(), first, recent.values(), first + width, (lags - 1) * width);
            System.arraycopy(latest.values(), copy * width, recent.values(), first, width);
        }
    }
}
