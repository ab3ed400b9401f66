package org.rankfit.internal.seam;

import java.util.function.IntToDoubleFunction;

/**
 * When the eigenvalues of AᵀA may stand for A's singular values. They give a value s a relative error of about
 * ε (s₁/s)², so an item whose requested values are too small gets a true SVD instead.
 */
public final class GramAccuracy {
    /** Kept eigenvalues above this share of the largest are good to about 1e-10. */
    public static final double LEAST_KEPT = 1e-6;

    /** A floor above this share of the largest eigenvalue is far above the rounding errors that it must reject. */
    public static final double LEAST_FLOOR = 1e-9;

    /** Eigenvalues above this share of the largest give singular values within about 1e-10 of the largest. */
    public static final double LEAST_KNOWN = 1e-12;

    private GramAccuracy() {}

    /** Whether descending eigenvalues serve for up to {@code wanted} singular values above the floor. */
    public static boolean suffices(IntToDoubleFunction eigenvalues, double floor, int wanted) {
        double largest = eigenvalues.applyAsDouble(0);
        int kept = 0;
        while (kept < wanted && eigenvalues.applyAsDouble(kept) > floor * floor) {
            kept++;
        }
        return (kept == 0 || eigenvalues.applyAsDouble(kept - 1) >= LEAST_KEPT * largest)
                && (kept == wanted || floor * floor >= LEAST_FLOOR * largest);
    }
}
