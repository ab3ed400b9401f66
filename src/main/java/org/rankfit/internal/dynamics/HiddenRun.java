package org.rankfit.internal.dynamics;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.StateSpaceForm;

/** The Kalman filter of a model with hidden states. */
final class HiddenRun implements Run {
    /** About how many measured values the first hidden state is estimated from. */
    private static final int STARTING_VALUES = 400;

    /** No measurement counts as more exact than this share of its range. */
    private static final double LEAST_NOISE = 1e-9;

    private final StateSpaceForm form;
    private final double intercepts;
    private Dense hidden;
    private Dense expected;

    HiddenRun(StateSpaceForm form, int copies, boolean intercepts) {
        this.form = form;
        this.intercepts = intercepts ? 1 : 0;
        hidden = new Dense(copies, form.order());
        expected = new Dense(copies, form.c().rows());
    }

    /** Filters all these instants, from the hidden state that explains the first of them best. */
    static HiddenRun after(Model model, StateSpaceForm form, Dense states, Dense inputs) {
        HiddenRun run = new HiddenRun(form, 1, true);
        if (form.order() > 0) {
            run.hidden = start(model, form, states, inputs);
        }
        for (int t = 0; t < states.rows(); t++) {
            Dense input = Blocks.row(inputs.row(t));
            run.predict(input);
            run.advance(Blocks.row(states.row(t)), input);
        }
        return run;
    }

    /**
     * The filter's errors are linear in its start, so that is a regression: of the errors from a start at zero, on what
     * each hidden state would add to the predictions. The prior is the hidden states' variance in the fit, which is 1.
     */
    private static Dense start(Model model, StateSpaceForm form, Dense states, Dense inputs) {
        int order = form.order();
        int count = states.columns();
        int rows = Math.min(states.rows(), Math.max(2 * model.schema().lags(), STARTING_VALUES / count));
        double[] noise = OneStepNoise.levels(model);
        double[] ranges = Blocks.columnNorms(form.c().transpose());
        HiddenRun fromZero = new HiddenRun(form, 1, true);
        HiddenRun fromEach = new HiddenRun(form, order, false);
        fromEach.hidden = Dense.identity(order);
        Dense design = Blocks.stack(new Dense(rows * count, order), Dense.identity(order));
        Dense errors = new Dense(design.rows(), 1);
        for (int t = 0; t < rows; t++) {
            Dense input = Blocks.row(inputs.row(t));
            Dense none = new Dense(order, inputs.columns());
            Dense predicted = fromZero.predict(input);
            Dense effects = fromEach.predict(none);
            for (int i = 0; i < count; i++) {
                double weight = ranges[i] == 0 ? 0 : 1 / Math.max(noise[i], LEAST_NOISE * ranges[i]);
                errors.set(t * count + i, 0, weight * (states.get(t, i) - predicted.get(0, i)));
                for (int j = 0; j < order; j++) {
                    design.set(t * count + i, j, weight * effects.get(j, i));
                }
            }
            fromZero.advance(Blocks.row(states.row(t)), input);
            fromEach.advance(new Dense(order, count), none);
        }
        DMatrixRMaj start = new DMatrixRMaj(order, 1);
        if (!CommonOps_DDRM.solve(Blocks.view(design), Blocks.view(errors), start)) {
            throw new ArithmeticException("the hidden states cannot be estimated from these rows");
        }
        return Blocks.dense(start).transpose();
    }

    @Override
    public Dense predict(Dense inputs) {
        expected = Affine.add(new Dense(hidden.rows(), form.c().rows()), intercepts, form.outputIntercept());
        Affine.addProduct(Affine.addProduct(expected, inputs, form.d()), hidden, form.c());
        return expected.copy();
    }

    @Override
    public void advance(Dense states, Dense inputs) {
        Dense next = Affine.add(new Dense(hidden.rows(), form.order()), intercepts, form.stateIntercept());
        Affine.addProduct(Affine.addProduct(next, inputs, form.b()), hidden, form.a());
        hidden = Affine.addProduct(next, Affine.add(states.copy(), -1, expected), form.k());
    }
}
