package org.rankfit.sweep;

import java.io.Serializable;

/**
 * Makes a sweep's trials in place of the spec's own. See {@link Sweep#withGenerator}.
 *
 * <p>Several threads call it at once, and Spark sends it to other machines. Each item's result must depend on that item
 * alone, as batches differ in size.
 */
@FunctionalInterface
public interface TrialGenerator extends Serializable {
    /**
     * Makes a batch of trials.
     *
     * @param trials those of the spec, whose rows are drawn only if they are asked for
     * @return these trials {@link TrialBatch#withData with other data}, another A, or both
     */
    TrialBatch generate(TrialBatch trials);
}
