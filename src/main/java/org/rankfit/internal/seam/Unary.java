package org.rankfit.internal.seam;

/** Elementwise functions of one number. Each passes NaN on. */
public enum Unary {
    ABS,
    SQRT,
    LOG,
    EXP,
    /** The largest power of two ≤ |x|, so that dividing by it is exact; 1 for zero. NaN for infinity. */
    BINADE;

    public double apply(double x) {
        return switch (this) {
            case ABS -> Math.abs(x);
            case SQRT -> Math.sqrt(x);
            case LOG -> Math.log(x);
            case EXP -> Math.exp(x);
            case BINADE -> binade(x);
        };
    }

    private static double binade(double x) {
        if (!Double.isFinite(x)) {
            return Double.NaN;
        }
        return x == 0 ? 1 : Math.scalb(1.0, Math.max(Math.getExponent(x), Double.MIN_EXPONENT));
    }
}
