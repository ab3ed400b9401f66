package org.rankfit.internal.seam;

/** Folds of many numbers into one. Each passes NaN on. */
public enum Reduction {
    SUM(0),
    SUM_OF_SQUARES(0),
    MIN(Double.POSITIVE_INFINITY),
    MAX(Double.NEGATIVE_INFINITY);

    private final double start;

    Reduction(double start) {
        this.start = start;
    }

    /** The fold of no numbers. */
    public double start() {
        return start;
    }

    public double apply(double folded, double x) {
        return switch (this) {
            case SUM -> folded + x;
            case SUM_OF_SQUARES -> folded + x * x;
            case MIN -> Math.min(folded, x);
            case MAX -> Math.max(folded, x);
        };
    }
}
