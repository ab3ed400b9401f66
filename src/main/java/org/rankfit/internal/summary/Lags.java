package org.rankfit.internal.summary;

import java.io.Serializable;
import org.rankfit.internal.base.Checks;

/**
 * The terms of x[t+1] = A_1 x[t] + … + A_P x[t−P+1] + B_1 u[t] + … + B_Q u[t−Q+1] + D u[t+1] + c.
 *
 * @param states P
 * @param inputs Q
 * @param feedthrough whether there is a D
 */
public record Lags(int states, int inputs, boolean feedthrough) implements Serializable {
    public static final Lags ONE = new Lags(1, 1, false);

    public Lags {
        requireInRange("lags", states);
        requireInRange("input lags", inputs);
    }

    public static int requireInRange(String name, int lags) {
        if (Checks.atLeast(name, lags, 1) > Schema.MAX_LAGS) {
            throw new IllegalArgumentException(name + " must be at most " + Schema.MAX_LAGS + ", but was " + lags);
        }
        return lags;
    }

    /** How many instants come before the one that a transition predicts. */
    public int history() {
        return Math.max(states, inputs);
    }

    /** How many columns each input has in a summary. */
    public int inputBlocks() {
        return inputs + (feedthrough ? 1 : 0);
    }

    /** The calls that ask for these lags, for a message. */
    public String calls() {
        return "withLags(" + states + ")" + (inputs > 1 ? ".withInputLags(" + inputs + ")" : "")
                + (feedthrough ? ".withFeedthrough(true)" : "");
    }
}
