package org.rankfit.internal.cpu;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.ejml.EjmlAlgebra;
import org.rankfit.internal.host.ItemAlgebra;
import org.rankfit.internal.seam.Kernels.Operand;

/** OpenBLAS, but pure Java for work that is done before a native call has copied its arguments. */
final class AlgebraBySize implements ItemAlgebra {
    private static final int MOST_JAVA_MULTIPLICATIONS = 1500;

    private final ItemAlgebra java = new EjmlAlgebra();
    private final ItemAlgebra blas;

    AlgebraBySize(ItemAlgebra blas) {
        this.blas = blas;
    }

    static boolean isTiny(double multiplications) {
        return multiplications <= MOST_JAVA_MULTIPLICATIONS;
    }

    private ItemAlgebra taking(double multiplications) {
        return isTiny(multiplications) ? java : blas;
    }

    @Override
    public void multiply(Operand a, double[] left, Operand b, double[] right, double[] out) {
        taking((double) a.rows() * a.columns() * b.columns()).multiply(a, left, b, right, out);
    }

    @Override
    public boolean cholesky(int size, double[] a, double[] out) {
        return taking((double) size * size * size / 6).cholesky(size, a, out);
    }

    @Override
    public void solve(int size, double[] r, boolean transposed, int columns, double[] b, double[] out) {
        taking((double) size * size * columns / 2).solve(size, r, transposed, columns, b, out);
    }

    @Override
    public boolean triangularize(int rows, int columns, double[] a, double[] out) {
        return blas.triangularize(rows, columns, a, out);
    }

    @Override
    public boolean eigen(int size, double[] a, double[] values, double[] vectors) {
        return blas.eigen(size, a, values, vectors);
    }

    @Override
    public boolean svd(
            int rows, int columns, double[] a, double @Nullable [] u, double[] values, double @Nullable [] v) {
        return blas.svd(rows, columns, a, u, values, v);
    }

    @Override
    public void close() {
        blas.close();
    }
}
