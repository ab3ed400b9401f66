package org.rankfit.internal.dynamics;

import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.HiddenStates;
import org.rankfit.internal.model.Model;

/** A system on its way through time, in one or more copies. Each matrix has a row for each copy. */
interface Run {
    /** The states that it expects at the next instant, which has these inputs. */
    Dense predict(Dense inputs);

    /** Moves on to the instant that was just predicted, at which the states turned out to be these. */
    void advance(Dense states, Dense inputs);

    /** Moves on without noise, and returns the states. */
    default Dense coast(Dense inputs) {
        Dense states = predict(inputs);
        advance(states, inputs);
        return states;
    }

    /** One copy, after these instants. */
    static Run after(Model model, Dense states, Dense inputs) {
        return model.part(HiddenStates.class)
                .<Run>map(hidden -> HiddenRun.after(model, hidden.form(), states, inputs))
                .orElseGet(() -> LagRun.after(model, states, inputs));
    }

    /** Copies without the intercepts, and with nothing but zeros in their past. */
    static Run atRest(Model model, int copies) {
        return model.part(HiddenStates.class)
                .<Run>map(hidden -> new HiddenRun(hidden.form(), copies, false))
                .orElseGet(() -> new LagRun(model, copies, false));
    }
}
