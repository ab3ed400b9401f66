package org.rankfit.internal.estimate;

/** Explanations that several estimators give. */
final class Advice {
    static final String PENALTY_TOO_LARGE =
            "the penalty outweighs every direction. Try a smaller `withPenalty`, or `Estimator.shrinkage()`.";

    private Advice() {}

    /** {@code firstCure} is empty, or ends in a comma and a space. */
    static String thresholdTooHigh(String threshold, String firstCure, boolean standardized) {
        return "no singular value of least squares is above the threshold " + threshold
                + ", which grows with the noise and is set by the direction in which the features vary least. For an"
                + " accurate estimate try `Estimator.shrinkage()`; to certify a rank, try " + firstCure
                + (standardized ? "" : "`withStandardize`, ") + "more rows, or fewer nearly collinear features.";
    }
}
