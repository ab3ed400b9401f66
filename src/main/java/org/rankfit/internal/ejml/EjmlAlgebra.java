package org.rankfit.internal.ejml;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.decomposition.qr.QRDecompositionHouseholderColumn_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Binade;
import org.rankfit.internal.host.ItemAlgebra;
import org.rankfit.internal.seam.Kernels.Operand;

/** Dense algebra by EJML. Its decompositions overwrite their input and return values in no order. */
public final class EjmlAlgebra implements ItemAlgebra {
    @Override
    public void multiply(Operand a, double[] left, Operand b, double[] right, double[] out) {
        DMatrixRMaj first = DMatrixRMaj.wrap(a.buffer().rows(), a.buffer().columns(), left);
        DMatrixRMaj second = DMatrixRMaj.wrap(b.buffer().rows(), b.buffer().columns(), right);
        DMatrixRMaj product = DMatrixRMaj.wrap(a.rows(), b.columns(), out);
        if (a.transposed() && b.transposed()) {
            CommonOps_DDRM.multTransAB(first, second, product);
        } else if (a.transposed()) {
            CommonOps_DDRM.multTransA(first, second, product);
        } else if (b.transposed()) {
            CommonOps_DDRM.multTransB(first, second, product);
        } else {
            CommonOps_DDRM.mult(first, second, product);
        }
    }

    @Override
    public boolean cholesky(int size, double[] a, double[] out) {
        System.arraycopy(a, 0, out, 0, size * size);
        return new CholeskyDecompositionInner_DDRM(false).decompose(DMatrixRMaj.wrap(size, size, out));
    }

    /** By rows, as EJML has no transposed solve for many right-hand sides. */
    @Override
    public void solve(int size, double[] r, boolean transposed, int columns, double[] b, double[] out) {
        System.arraycopy(b, 0, out, 0, size * columns);
        for (int step = 0; step < size; step++) {
            int i = transposed ? step : size - 1 - step;
            for (int k = transposed ? 0 : i + 1; k < (transposed ? i : size); k++) {
                double weight = transposed ? r[k * size + i] : r[i * size + k];
                for (int j = 0; j < columns; j++) {
                    out[i * columns + j] -= weight * out[k * columns + j];
                }
            }
            for (int j = 0; j < columns; j++) {
                out[i * columns + j] /= r[i * size + i];
            }
        }
    }

    @Override
    public boolean triangularize(int rows, int columns, double[] a, double[] out) {
        QRDecompositionHouseholderColumn_DDRM qr = new QRDecompositionHouseholderColumn_DDRM();
        // It returns false for a zero column, but skips that reflection, so R is still right.
        qr.decompose(DMatrixRMaj.wrap(rows, columns, a));
        System.arraycopy(qr.getR(null, true).data, 0, out, 0, columns * columns);
        return true;
    }

    @Override
    public boolean eigen(int size, double[] a, double[] values, double[] vectors) {
        double scale = scale(a, size * size);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
        if (!eigen.decompose(scaledCopy(size, size, a, scale))) {
            return false;
        }
        double[] unsorted = new double[size];
        Arrays.setAll(unsorted, i -> eigen.getEigenvalue(i).real);
        int[] order = descending(unsorted, size);
        for (int j = 0; j < size; j++) {
            values[j] = unsorted[order[j]] * scale;
            DMatrixRMaj vector = eigen.getEigenVector(order[j]);
            if (vector == null) {
                return false;
            }
            for (int i = 0; i < size; i++) {
                vectors[i * size + j] = vector.get(i);
            }
        }
        return true;
    }

    @Override
    public boolean svd(
            int rows, int columns, double[] a, double @Nullable [] u, double[] values, double @Nullable [] v) {
        double scale = scale(a, rows * columns);
        SingularValueDecomposition_F64<DMatrixRMaj> svd =
                DecompositionFactory_DDRM.svd(rows, columns, u != null, v != null, true);
        if (!svd.decompose(scaledCopy(rows, columns, a, scale))) {
            return false;
        }
        int[] order = descending(svd.getSingularValues(), Math.min(rows, columns));
        for (int j = 0; j < order.length; j++) {
            values[j] = svd.getSingularValues()[order[j]] * scale;
        }
        if (u != null) {
            reorderColumns(svd.getU(null, false), order, u);
        }
        if (v != null) {
            reorderColumns(svd.getV(null, false), order, v);
        }
        return true;
    }

    /** EJML's iterations square their entries, so they need them near 1. */
    private static double scale(double[] a, int count) {
        return Binade.of(Arrays.stream(a, 0, count).map(Math::abs).max().orElse(0));
    }

    private static DMatrixRMaj scaledCopy(int rows, int columns, double[] a, double scale) {
        DMatrixRMaj copy = new DMatrixRMaj(rows, columns);
        Arrays.setAll(copy.data, i -> a[i] / scale);
        return copy;
    }

    private static int[] descending(double[] values, int count) {
        return IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -values[i]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static void reorderColumns(DMatrixRMaj matrix, int[] order, double[] out) {
        for (int i = 0; i < matrix.numRows; i++) {
            for (int j = 0; j < order.length; j++) {
                out[i * order.length + j] = matrix.get(i, order[j]);
            }
        }
    }
}
