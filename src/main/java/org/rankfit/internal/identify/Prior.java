package org.rankfit.internal.identify;

import org.rankfit.internal.summary.Lags;

/**
 * What all equations of a lag model expect of their coefficients. That of a channel at lag k has the variance σ² exp(level
 * − 2^decay · max(k − 1, 0)), where σ is the equation's noise level and the channel has variance 1. {@link Evidence} adds
 * what a state expects of its own past.
 *
 * @param lags the terms that are not zero
 */
record Prior(Lags lags, double stateLevel, double inputLevel, double stateDecay, double inputDecay) {
    private static final double LEAST_LEVEL = -15;

    /** Enough for data without noise, and still far from the rounding errors of a factor. */
    static final double MOST_LEVEL = 35;

    private static final double LEAST_DECAY = -5;
    private static final double MOST_DECAY = 2;

    Prior {
        stateLevel = Math.max(LEAST_LEVEL, Math.min(MOST_LEVEL, stateLevel));
        inputLevel = Math.max(LEAST_LEVEL, Math.min(MOST_LEVEL, inputLevel));
        stateDecay = Math.max(LEAST_DECAY, Math.min(MOST_DECAY, stateDecay));
        inputDecay = Math.max(LEAST_DECAY, Math.min(MOST_DECAY, inputDecay));
    }

    Prior with(Lags others) {
        return new Prior(others, stateLevel, inputLevel, stateDecay, inputDecay);
    }

    /** A coefficient's standard deviation, over σ. */
    double deviation(boolean state, int lag) {
        double decay = Math.pow(2, state ? stateDecay : inputDecay) * Math.max(0, lag - 1);
        return Math.exp(((state ? stateLevel : inputLevel) - decay) / 2);
    }
}
