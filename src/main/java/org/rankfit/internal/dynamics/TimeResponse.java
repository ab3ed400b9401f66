package org.rankfit.internal.dynamics;

import java.util.List;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Pole;
import org.rankfit.internal.summary.Schema;

/** How a system at rest answers its inputs or, if it has none, a shock to each state. */
public final class TimeResponse {
    private static final int LEAST_STEPS = 20;
    private static final int MOST_STEPS = 1000;

    /** After so many time constants, less than 1% of a mode is left. */
    private static final double SETTLING = 5;

    /** What is shown of a system that never settles. */
    private static final int UNSETTLED_STEPS = 100;

    private static final int MOST_SHOCKS = 8000;

    private TimeResponse() {}

    /** The inputs, or without any the states, which stand for their shocks. */
    public static List<String> sources(Schema schema) {
        if (schema.du() == 0 && schema.dy() > MOST_SHOCKS) {
            throw new IllegalArgumentException("without inputs, a response has a column for each pair of states, and "
                    + schema.dy() + " states have too many: look at the system's modes instead");
        }
        return schema.du() == 0 ? schema.targets() : schema.inputNames();
    }

    /** Enough steps to see the slowest mode settle. */
    public static int settlingSteps(Model model) {
        double radius = model.spectralRadius();
        if (radius >= 1) {
            return UNSETTLED_STEPS;
        }
        double steps = SETTLING * new Pole(radius, 0, 1).timeConstant()
                + model.schema().terms().history();
        return (int) Math.max(LEAST_STEPS, Math.min(MOST_STEPS, Math.ceil(steps)));
    }

    /**
     * A row for each step from 0 through the last, and a column for each state and, within it, each source.
     *
     * @param held whether the source stays at 1, or goes back to 0 after step 0
     */
    public static Dense inTime(Model model, int steps, boolean held) {
        Schema schema = model.schema();
        int sources = sources(schema).size();
        Checks.elements("the response", steps + 1L, (long) schema.dy() * sources);
        Dense response = new Dense(steps + 1, schema.dy() * sources);
        Run run = Run.atRest(model, sources);
        for (int step = 0; step <= steps; step++) {
            Dense push = held || step == 0 ? Dense.identity(sources) : new Dense(sources, sources);
            Dense inputs = schema.du() == 0 ? new Dense(sources, 0) : push;
            Dense states = schema.du() == 0 ? Affine.add(run.predict(inputs), 1, push) : run.predict(inputs);
            run.advance(Forecasts.finite(model, states, step), inputs);
            Blocks.put(response, step, 0, Blocks.row(states.transpose().values()));
        }
        return response;
    }
}
