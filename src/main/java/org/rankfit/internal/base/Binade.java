package org.rankfit.internal.base;

import org.ejml.dense.row.CommonOps_DDRM;

/** Scales by which a division is exact. */
public final class Binade {
    private Binade() {}

    /** The largest normal power of two ≤ |x|; 1 for zero, and NaN unless x is finite. */
    public static double of(double x) {
        if (!Double.isFinite(x)) {
            return Double.NaN;
        }
        return x == 0 ? 1 : Math.scalb(1.0, Math.max(Math.getExponent(x), Double.MIN_EXPONENT));
    }

    /** That of the largest entry. EJML squares entries, so they must be divided by this first. */
    public static double of(Dense matrix) {
        return of(CommonOps_DDRM.elementMaxAbs(Blocks.view(matrix)));
    }
}
