package org.rankfit.internal.host;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Kernels.Operand;

/**
 * A library's dense algebra on one row-major matrix, with the contracts of {@link org.rankfit.internal.seam.Kernels}.
 * Arrays may be longer than their content. A factorisation gets finite input, and returns false if it fails.
 */
public interface ItemAlgebra {
    /** The operands give the shapes of {@code left} and {@code right}. */
    void multiply(Operand a, double[] left, Operand b, double[] right, double[] out);

    boolean cholesky(int size, double[] a, double[] out);

    void solve(int size, double[] r, boolean transposed, int columns, double[] b, double[] out);

    boolean triangularize(int rows, int columns, double[] a, double[] out);

    boolean eigen(int size, double[] a, double[] values, double[] vectors);

    boolean svd(int rows, int columns, double[] a, double @Nullable [] u, double[] values, double @Nullable [] v);

    /** Frees native scratch memory. */
    default void close() {}
}
