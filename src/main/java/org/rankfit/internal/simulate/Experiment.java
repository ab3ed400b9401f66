package org.rankfit.internal.simulate;

import java.io.Serializable;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.seam.Batch;

/** The user's own parts of a sweep. They work on rows, so every trial of such a sweep draws all its rows at once. */
public interface Experiment extends Serializable {
    /** The name of the generator, or null for the spec's own trials. */
    @Nullable
    String generator();

    /** The names of the estimators, which follow those of the spec. */
    List<String> estimators();

    /** The name of the metric, or null for the relative error. */
    @Nullable
    String metric();

    /** Gives the sink each estimator's errors and ranks in turn, the spec's first. They need last only for that call. */
    void run(TrialRows trials, List<Method> methods, BiConsumer<Batch, Batch> sink);
}
