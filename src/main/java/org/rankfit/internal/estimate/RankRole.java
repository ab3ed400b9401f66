package org.rankfit.internal.estimate;

/** What a rank means to an estimator. */
public enum RankRole {
    NONE,
    /** The estimate has this rank, if least squares has as much. */
    EXACT,
    /** Optional: the estimate has at most this rank. */
    LIMIT,
    /** A number of directions among the features, which may exceed the number of targets. */
    COMPONENTS;

    public boolean isRequired() {
        return this == EXACT || this == COMPONENTS;
    }

    /** Whether the rank of the signal is a fit value for it. */
    public boolean takesSignalRank() {
        return this == EXACT || this == LIMIT;
    }

    /** The largest that makes sense. */
    public int most(int features, int targets) {
        return this == COMPONENTS ? features : Math.min(features, targets);
    }
}
