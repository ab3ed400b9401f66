package org.rankfit.internal.cpu;

import static org.rankfit.internal.cpu.Blas.CblasLeft;
import static org.rankfit.internal.cpu.Blas.CblasNoTrans;
import static org.rankfit.internal.cpu.Blas.CblasNonUnit;
import static org.rankfit.internal.cpu.Blas.CblasRowMajor;
import static org.rankfit.internal.cpu.Blas.CblasTrans;
import static org.rankfit.internal.cpu.Blas.CblasUpper;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.host.ItemAlgebra;
import org.rankfit.internal.seam.Kernels.Operand;

/**
 * Dense algebra by OpenBLAS. LAPACK is called column-major, where it sees the transpose of a row-major matrix: its
 * lower triangle is our upper one, and its U is our V.
 */
final class OpenBlasAlgebra implements ItemAlgebra {
    static final int COLUMN_MAJOR = Blas.LAPACK_COL_MAJOR;
    static final byte OUR_UPPER = 'L';
    static final int BLOCK = 32;

    private final BlasCalls calls;

    OpenBlasAlgebra(BlasCalls calls) {
        this.calls = calls;
    }

    BlasCalls calls() {
        return calls;
    }

    @Override
    public void multiply(Operand a, double[] left, Operand b, double[] right, double[] out) {
        int m = a.rows();
        int n = b.columns();
        int k = a.columns();
        boolean gram = a.isTransposeOf(b);
        calls.run(2.0 * m * n * k, scratch -> {
            NativeArray first = scratch.copyOf(left, m * k);
            int stride = a.buffer().columns();
            NativeArray product;
            if (gram) {
                product = scratch.doubles((long) m * n);
                Blas.cblas_dsyrk(
                        CblasRowMajor, CblasUpper, flag(a.transposed()), n, k, 1, first, stride, 0, product, n);
            } else if (a.upper() && m == k && !b.transposed()) {
                product = scratch.copyOf(right, k * n);
                Blas.cblas_dtrmm(
                        CblasRowMajor,
                        CblasLeft,
                        CblasUpper,
                        flag(a.transposed()),
                        CblasNonUnit,
                        m,
                        n,
                        1,
                        first,
                        k,
                        product,
                        n);
            } else {
                NativeArray second = scratch.copyOf(right, k * n);
                product = scratch.doubles((long) m * n);
                Blas.cblas_dgemm(
                        CblasRowMajor,
                        flag(a.transposed()),
                        flag(b.transposed()),
                        m,
                        n,
                        k,
                        1,
                        first,
                        stride,
                        second,
                        b.buffer().columns(),
                        0,
                        product,
                        n);
            }
            product.get(out, 0, m * n);
            return true;
        });
        if (gram) {
            mirrorUpper(n, out);
        }
    }

    @Override
    public boolean cholesky(int size, double[] a, double[] out) {
        return calls.run(Math.pow(size, 3) / 3, scratch -> {
            NativeArray factor = scratch.copyOf(a, size * size);
            int info = Blas.LAPACKE_dpotrf_work(COLUMN_MAJOR, OUR_UPPER, size, factor, size);
            factor.get(out, 0, size * size);
            clearLower(size, out);
            return info == 0;
        });
    }

    @Override
    public void solve(int size, double[] r, boolean transposed, int columns, double[] b, double[] out) {
        calls.run((double) size * size * columns, scratch -> {
            NativeArray factor = scratch.copyOf(r, size * size);
            NativeArray solution = scratch.copyOf(b, size * columns);
            Blas.cblas_dtrsm(
                    CblasRowMajor,
                    CblasLeft,
                    CblasUpper,
                    flag(transposed),
                    CblasNonUnit,
                    size,
                    columns,
                    1,
                    factor,
                    size,
                    solution,
                    columns);
            solution.get(out, 0, size * columns);
            return true;
        });
    }

    /** Inverts an upper triangular matrix. */
    void invert(int size, double[] r, double[] out) {
        boolean regular = calls.run(Math.pow(size, 3) / 3, scratch -> {
            NativeArray inverse = scratch.copyOf(r, size * size);
            int info = Blas.LAPACKE_dtrtri_work(COLUMN_MAJOR, OUR_UPPER, (byte) 'N', size, inverse, size);
            inverse.get(out, 0, size * size);
            return info == 0;
        });
        if (!regular) {
            Arrays.fill(out, Double.NaN);
        }
    }

    @Override
    public boolean triangularize(int rows, int columns, double[] a, double[] out) {
        return calls.run(2.0 * rows * columns * columns, scratch -> {
            // dgeqrt on the transposed copy is several times as fast as dgelqf in place.
            NativeArray factor = scratch.doubles((long) rows * columns);
            double[] column = new double[rows];
            for (int j = 0; j < columns; j++) {
                for (int i = 0; i < rows; i++) {
                    column[i] = a[i * columns + j];
                }
                factor.from((long) j * rows).put(column, 0, rows);
            }
            int block = Math.min(BLOCK, columns);
            NativeArray reflectors = scratch.doubles((long) block * columns);
            NativeArray work = scratch.doubles((long) block * columns);
            int info =
                    Blas.LAPACKE_dgeqrt_work(COLUMN_MAJOR, rows, columns, block, factor, rows, reflectors, block, work);
            for (int j = 0; j < columns; j++) {
                factor.from((long) j * rows).get(column, 0, j + 1);
                for (int i = 0; i < columns; i++) {
                    out[i * columns + j] = i <= j ? column[i] : 0;
                }
            }
            return info == 0;
        });
    }

    @Override
    public boolean eigen(int size, double[] a, double[] values, double[] vectors) {
        int workSize = Checks.elements("the workspace of an eigendecomposition", 2L * size + 6 + BLOCK, size + 1L);
        return calls.run(8 * Math.pow(size, 3), scratch -> {
            NativeArray matrix = scratch.copyOf(a, size * size);
            NativeArray ascending = scratch.doubles(size);
            int integers = 3 + 5 * size;
            int info = Blas.LAPACKE_dsyevd_work(
                    COLUMN_MAJOR,
                    (byte) 'V',
                    OUR_UPPER,
                    size,
                    matrix,
                    size,
                    ascending,
                    scratch.doubles(workSize),
                    workSize,
                    scratch.integers(integers),
                    integers);
            for (int j = 0; j < size; j++) {
                values[j] = ascending.get(size - 1 - j);
            }
            readReversedColumns(matrix, size, size, vectors);
            return info == 0;
        });
    }

    @Override
    public boolean svd(
            int rows, int columns, double[] a, double @Nullable [] u, double[] values, double @Nullable [] v) {
        // dgesdd is the faster, and fails on rare inputs that dgesvd manages.
        return svd(true, rows, columns, a, u, values, v) || svd(false, rows, columns, a, u, values, v);
    }

    private boolean svd(
            boolean divideAndConquer,
            int rows,
            int columns,
            double[] a,
            double @Nullable [] u,
            double[] values,
            double @Nullable [] v) {
        int k = Math.min(rows, columns);
        boolean withVectors = u != null || v != null;
        byte job = (byte) (withVectors ? 'S' : 'N');
        long needed = (withVectors ? 4L * k * k : (long) k * k) + (7L + BLOCK) * ((long) rows + columns);
        int workSize = (int) Math.min(Checks.MAX_ELEMENTS, needed);
        return calls.run(8.0 * rows * columns * k, scratch -> {
            NativeArray matrix = scratch.copyOf(a, rows * columns);
            NativeArray s = scratch.doubles(k);
            NativeArray right = scratch.doubles(withVectors ? (long) columns * k : 1);
            NativeArray left = scratch.doubles(withVectors ? (long) k * rows : 1);
            NativeArray work = scratch.doubles(workSize);
            NativeArray integers = scratch.integers(8L * k);
            int info = divideAndConquer
                    ? Blas.LAPACKE_dgesdd_work(
                            COLUMN_MAJOR,
                            job,
                            columns,
                            rows,
                            matrix,
                            columns,
                            s,
                            right,
                            columns,
                            left,
                            k,
                            work,
                            workSize,
                            integers)
                    : Blas.LAPACKE_dgesvd_work(
                            COLUMN_MAJOR,
                            job,
                            job,
                            columns,
                            rows,
                            matrix,
                            columns,
                            s,
                            right,
                            columns,
                            left,
                            k,
                            work,
                            workSize);
            s.get(values, 0, k);
            if (u != null) {
                left.get(u, 0, rows * k);
            }
            if (v != null) {
                readColumns(right, columns, k, v, 0, 1);
            }
            return info == 0;
        });
    }

    @Override
    public void close() {
        calls.close();
    }

    /** Turns LAPACK's ascending eigenvectors into the descending columns of a row-major matrix. */
    static void readReversedColumns(NativeArray matrix, int rows, int columns, double[] out) {
        readColumns(matrix, rows, columns, out, columns - 1, -1);
    }

    private static void readColumns(NativeArray matrix, int rows, int columns, double[] out, int first, int step) {
        double[] column = new double[rows];
        for (int j = 0; j < columns; j++) {
            matrix.from((long) j * rows).get(column, 0, rows);
            for (int i = 0; i < rows; i++) {
                out[i * columns + first + j * step] = column[i];
            }
        }
    }

    private static int flag(boolean transposed) {
        return transposed ? CblasTrans : CblasNoTrans;
    }

    static void mirrorUpper(int size, double[] a) {
        for (int band = 0; band < size; band += BLOCK) {
            for (int i = band + 1; i < size; i++) {
                for (int j = band; j < Math.min(i, band + BLOCK); j++) {
                    a[i * size + j] = a[j * size + i];
                }
            }
        }
    }

    private static void clearLower(int size, double[] a) {
        for (int i = 1; i < size; i++) {
            Arrays.fill(a, i * size, i * size + i, 0);
        }
    }
}
