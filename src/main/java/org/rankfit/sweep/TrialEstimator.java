package org.rankfit.sweep;

import java.io.Serializable;
import org.rankfit.device.DeviceBatch;

/**
 * An estimator of the user's own, for a sweep. See {@link Sweep#withEstimator}.
 *
 * <p>Several threads call it at once, and Spark sends it to other machines. Each item's result must depend on that item
 * alone, as batches differ in size.
 */
@FunctionalInterface
public interface TrialEstimator extends Serializable {
    /**
     * Estimates A in a batch of trials.
     *
     * @param trials the data
     * @return dy × dx; an item that has failed counts as a failed trial
     */
    DeviceBatch estimate(TrialBatch trials);
}
