package org.rankfit;

import org.rankfit.device.DeviceBatch;

/**
 * The fits of a batch of data sets, in the device memory of their rows' scope. An item that could not be fitted has
 * failed in every part: see {@link DeviceBatch#statuses()}.
 */
public final class DeviceFits {
    private final DeviceBatch coefficients;
    private final DeviceBatch intercepts;
    private final DeviceBatch ranks;

    DeviceFits(DeviceBatch coefficients, DeviceBatch intercepts, DeviceBatch ranks) {
        this.coefficients = coefficients;
        this.intercepts = intercepts;
        this.ranks = ranks;
    }

    /** {@return each A, dy × dx} */
    public DeviceBatch coefficients() {
        return coefficients;
    }

    /** {@return each c, dy × 1; zero without an intercept} */
    public DeviceBatch intercepts() {
        return intercepts;
    }

    /** {@return the rank of each A, 1 × 1} */
    public DeviceBatch ranks() {
        return ranks;
    }
}
