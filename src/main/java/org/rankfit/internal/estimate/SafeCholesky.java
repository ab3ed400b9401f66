package org.rankfit.internal.estimate;

import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;

/** The fast route from rows to their triangular factor, for the items that lose no accuracy on it. */
public final class SafeCholesky {
    /** A Gram matrix's rounding errors are magnified by about its largest variance inflation factor. */
    public static final double MAX_INFLATION = 1e4;

    /** Below this, squares that matter may have underflowed. */
    public static final double LEAST_DIAGONAL = 1e-250;

    private SafeCholesky() {}

    /** Returns R with RᵀR = gram, and NaN for each item that must go by {@link Decompositions#triangularize} instead. */
    public static Batch factor(Batch gram) {
        return gram.workspace().keeping(() -> {
            Batch r = Decompositions.cholesky(gram);
            Batch diagonal = gram.diagonal();
            Batch inflation = Decompositions.invert(r)
                    .reduceRows(Reduction.SUM_OF_SQUARES)
                    .times(diagonal);
            Batch wellConditioned =
                    inflation.reduce(Reduction.MAX).above(MAX_INFLATION).not();
            return r.failUnless(
                    wellConditioned.times(diagonal.reduce(Reduction.MIN).above(LEAST_DIAGONAL)));
        });
    }
}
