package org.rankfit.sweep;

import java.io.Serializable;
import org.rankfit.device.DeviceBatch;

/**
 * What a sweep records of an estimate in place of its relative error. See {@link Sweep#withMetric}.
 *
 * <p>Several threads call it at once, and Spark sends it to other machines. Each item's result must depend on that item
 * alone, as batches differ in size.
 */
@FunctionalInterface
public interface TrialMetric extends Serializable {
    /**
     * Measures one estimator's results in a batch of trials.
     *
     * @param estimate dy × dx
     * @param trials the data and the true A
     * @return 1 × 1; an item that has failed counts as a failed trial
     */
    DeviceBatch measure(DeviceBatch estimate, TrialBatch trials);
}
