package org.rankfit.internal.seam;

/** Elementwise functions of two numbers. Each passes NaN on, except where {@link #MASK} hides it. */
public enum Binary {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    MIN,
    MAX,
    /** 1 if a > b, else 0. */
    GREATER,
    /** 0 if b is 0, whatever a is; else a · b. */
    MASK;

    public double apply(double a, double b) {
        return switch (this) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case GREATER -> a > b ? 1 : a <= b ? 0 : Double.NaN;
            case MASK -> b == 0 ? 0 : a * b;
        };
    }
}
