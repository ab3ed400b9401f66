package org.rankfit.internal.identify;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.summary.Lags;
import org.rankfit.internal.summary.Schema;

/**
 * What a user chose about a system's structure, with null for what was left open.
 *
 * @param lags P, or {@link #AUTO}
 * @param order the number of hidden states, or {@link #AUTO}; null for a lag model
 */
public record Wishes(
        @Nullable Integer lags,
        @Nullable Integer inputLags,
        @Nullable Boolean feedthrough,
        @Nullable Integer maxLags,
        @Nullable Integer order,
        boolean stable)
        implements Serializable {
    public static final int AUTO = -1;
    public static final Wishes NONE = new Wishes(null, null, null, null, null, false);

    public Wishes withLags(int value) {
        return new Wishes(value, inputLags, feedthrough, maxLags, order, stable);
    }

    public Wishes withInputLags(int value) {
        return new Wishes(lags, value, feedthrough, maxLags, order, stable);
    }

    public Wishes withFeedthrough(boolean value) {
        return new Wishes(lags, inputLags, value, maxLags, order, stable);
    }

    public Wishes withMaxLags(int value) {
        return new Wishes(lags, inputLags, feedthrough, value, order, stable);
    }

    public Wishes withOrder(int value) {
        return new Wishes(lags, inputLags, feedthrough, maxLags, value, stable);
    }

    public Wishes withStable(boolean value) {
        return new Wishes(lags, inputLags, feedthrough, maxLags, order, value);
    }

    /** Whether the data choose among the terms of a window. */
    public boolean isAutomatic() {
        return order != null || (lags != null && lags == AUTO);
    }

    /** The terms that a summary must hold, or null if the data decide. It refuses wishes that contradict each other. */
    public @Nullable Lags summarised() {
        if (!isAutomatic()) {
            if (maxLags != null) {
                throw new IllegalArgumentException(
                        "`withMaxLags` limits `withAutoLags` and `withAutoOrder`; to fix the lags, use `withLags`");
            }
            return new Lags(
                    lags == null ? 1 : lags, inputLags == null ? 1 : inputLags, Boolean.TRUE.equals(feedthrough));
        }
        if (inputLags != null) {
            throw new IllegalArgumentException((order == null ? "`withAutoLags`" : "`withOrder`")
                    + " chooses the lags of the inputs too: leave out `withInputLags`, or set how far back it looks"
                    + " with `withMaxLags`");
        }
        Integer window = maxLags != null ? maxLags : lags;
        return window == null || window == AUTO ? null : Lags.all(window);
    }

    /** The lags at which estimators can be compared. */
    public Lags comparable() {
        Lags given = summarised();
        if (given == null || isAutomatic()) {
            throw new IllegalArgumentException("estimators are compared at given lags: set them with `withLags`. To"
                    + " judge a model with chosen lags or hidden states, validate it on other data");
        }
        return given;
    }

    /** Refuses what only a system with inputs can have. */
    public void requireInputs(int inputs) {
        if (inputs == 0 && ((inputLags != null && inputLags > 1) || Boolean.TRUE.equals(feedthrough))) {
            throw new IllegalArgumentException(
                    (Boolean.TRUE.equals(feedthrough) ? "`withFeedthrough`" : "`withInputLags`")
                            + " needs inputs, but there are none: give `withInputs` or `withInputColumns`");
        }
    }

    /** Refuses a summary that was built for other wishes. */
    public void requireSuitable(Schema schema) {
        Lags wanted = summarised();
        if (schema.isSystem()) {
            wanted = wanted == null ? Lags.all(schema.lags()) : wanted;
            if (schema.du() == 0 ? wanted.states() == schema.lags() : wanted.equals(schema.terms())) {
                return;
            }
        }
        throw new IllegalArgumentException("this summary has " + schema.shape() + ", so it must be fitted by "
                + (schema.isSystem()
                        ? "SystemIdentification with " + schema.terms().calls()
                        : "Regression"));
    }
}
