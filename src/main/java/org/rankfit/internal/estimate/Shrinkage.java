package org.rankfit.internal.estimate;

/** The default estimator. */
final class Shrinkage {
    private Shrinkage() {}

    @SuppressWarnings("DoNotCallSuggester")
    static Estimate estimate(Problem problem) {
        throw new UnsupportedOperationException("shrinkage is not implemented yet");
    }
}
