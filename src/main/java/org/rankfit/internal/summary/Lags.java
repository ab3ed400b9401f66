package org.rankfit.internal.summary;

import java.io.Serializable;
import java.util.function.IntToLongFunction;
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

    private static final int WIDEST = 40;
    private static final int USUAL_COLUMNS = 240;
    private static final int MOST_COLUMNS = 640;
    private static final int FEW_LAGS = 4;

    /** Transitions for each lag. */
    private static final long PLENTY = 50;

    public Lags {
        requireInRange("lags", states);
        requireInRange("input lags", inputs);
    }

    /** Every term back to this lag: what the data can choose from. */
    public static Lags all(int lags) {
        return new Lags(lags, lags, true);
    }

    /** How far back an automatic choice looks in trajectories of about equal length. */
    public static int window(int channels, long rows, long trajectories) {
        return window(channels, rows, lags -> rows - trajectories * lags);
    }

    /** The lags may cost an eighth of the rows, or half of them where that leaves plenty. */
    static int window(int channels, long rows, IntToLongFunction transitions) {
        int lags = widestWindow(channels);
        while (lags > 1) {
            long left = transitions.applyAsLong(lags);
            if (8 * left >= 7 * rows || (2 * left >= rows && left >= PLENTY * lags)) {
                break;
            }
            lags--;
        }
        return lags;
    }

    /** The search takes time in the cube of the columns. Many channels may have more of those, for a few lags. */
    static int widestWindow(int channels) {
        int few = Math.min(FEW_LAGS, MOST_COLUMNS / channels);
        return Math.max(1, Math.min(WIDEST, Math.max(USUAL_COLUMNS / channels, few)));
    }

    /** The terms of either. */
    public Lags union(Lags other) {
        return new Lags(
                Math.max(states, other.states), Math.max(inputs, other.inputs), feedthrough || other.feedthrough);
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

    /** The calls that ask for these lags, for a message. */
    public String calls() {
        return "withLags(" + states + ")" + (inputs > 1 ? ".withInputLags(" + inputs + ")" : "")
                + (feedthrough ? ".withFeedthrough(true)" : "");
    }
}
