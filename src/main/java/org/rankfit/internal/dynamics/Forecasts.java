package org.rankfit.internal.dynamics;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.InverseErf;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.model.HiddenStates;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.summary.Schema;

/** Runs a system forward from the end of a series. */
public final class Forecasts {
    /** A filter has forgotten what lies further back, or else its start has been estimated. */
    public static final int FILTERED_ROWS = 2000;

    private Forecasts() {}

    /**
     * Returns the states after the last row.
     *
     * @param inputs from the instant of the first state on, through the last that acts on the forecast
     */
    public static Dense run(Model model, Dense states, Dense inputs, int steps) {
        Schema schema = model.schema();
        boolean hidden = model.part(HiddenStates.class).isPresent();
        int needed = hidden ? 1 : schema.terms().history();
        if (states.rows() < needed) {
            throw new IllegalArgumentException("states must have at least " + Words.count(needed, "row")
                    + (hidden ? "" : ", one for each lag") + ", but has " + states.rows());
        }
        int width = schema.inputNames().size();
        Checks.columns("states", states.columns(), schema.dy());
        Checks.columns("inputs", inputs.columns(), width);
        long least = (long) states.rows() + steps - (schema.feedthrough() ? 0 : 1);
        if (inputs.rows() != least && inputs.rows() != (long) states.rows() + steps) {
            throw new IllegalArgumentException("inputs must have " + least
                    + " rows, from the instant of the first state" + " through the last that acts on "
                    + Words.count(steps, "step") + ", but has " + inputs.rows());
        }
        Dense past = last(states, "states", states.rows(), hidden ? FILTERED_ROWS : schema.lags());
        int pastInputs = Math.min(states.rows(), hidden ? FILTERED_ROWS : schema.inputLags());
        Dense used = Blocks.stack(
                last(inputs, "inputs", (int) least, (int) least - states.rows() + pastInputs), new Dense(1, width));
        Run run = Run.after(model, past, used.block(0, 0, pastInputs, width));
        Dense future = new Dense(steps, schema.dy());
        for (int step = 0; step < steps; step++) {
            Blocks.put(future, step, 0, finite(model, run.coast(Blocks.row(used.row(pastInputs + step))), step + 1));
        }
        return future;
    }

    /** Up to so many rows before {@code end}, which must be finite. */
    private static Dense last(Dense series, String name, int end, int most) {
        Dense rows = series.block(Math.max(0, end - most), 0, Math.min(end, most), series.columns());
        if (!rows.isFinite()) {
            Checks.finite(name, series);
        }
        return rows;
    }

    /** The normal quantile times the root of the diagonal of Σ_h Ψ_h Σ Ψ_hᵀ, where Ψ is the response to shocks. */
    public static Dense margins(Model model, int steps, double probability) {
        double quantile =
                Math.sqrt(2) * InverseErf.value(Checks.probability("the interval's probability", probability));
        Dense shocks = OneStepNoise.factor(model);
        Run run = Run.atRest(model, shocks.rows());
        Dense none = new Dense(shocks.rows(), model.schema().inputNames().size());
        run.predict(none);
        run.advance(shocks, none);
        Dense deviations = new Dense(steps, shocks.columns());
        double[] sum = new double[shocks.columns()];
        for (int step = 0; step < steps; step++) {
            double[] added = Blocks.columnNorms(step == 0 ? shocks : run.coast(none));
            Arrays.setAll(sum, i -> Math.hypot(sum[i], added[i]));
            Blocks.put(deviations, step, 0, finite(model, Blocks.row(sum), step + 1));
        }
        return Affine.add(new Dense(steps, shocks.columns()), quantile, deviations);
    }

    static Dense finite(Model model, Dense states, int step) {
        if (!states.isFinite()) {
            throw new IllegalArgumentException("the forecast grows too large for a double at step " + step
                    + " (the spectral radius is " + model.spectralRadius() + "): ask for fewer `steps`");
        }
        return states;
    }
}
