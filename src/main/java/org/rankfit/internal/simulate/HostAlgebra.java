package org.rankfit.internal.simulate;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.DecompositionInterface;
import org.rankfit.internal.base.Dense;

/** The algebra that defines a cell. It runs in EJML whatever the backend, so that all backends get the same cell. */
final class HostAlgebra {
    private HostAlgebra() {}

    /** a = U diag(values) Vᵀ, thin, with descending values in a row. */
    record Svd(Dense u, Dense values, Dense v) {
        Svd leading(int count) {
            return new Svd(
                    u.block(0, 0, u.rows(), count), values.block(0, 0, 1, count), v.block(0, 0, v.rows(), count));
        }

        /** Turns each pair of vectors, in place, so that the right one's largest entry is positive. */
        Svd fixSigns() {
            for (int j = 0; j < v.columns(); j++) {
                int largest = 0;
                for (int i = 1; i < v.rows(); i++) {
                    largest = Math.abs(v.get(i, j)) > Math.abs(v.get(largest, j)) ? i : largest;
                }
                if (v.get(largest, j) < 0) {
                    CommonOps_DDRM.scaleCol(-1, view(u), j);
                    CommonOps_DDRM.scaleCol(-1, view(v), j);
                }
            }
            return this;
        }
    }

    static Svd svd(Dense a) {
        var svd = decomposed(DecompositionFactory_DDRM.svd(a.rows(), a.columns(), true, true, true), a);
        DMatrixRMaj u = svd.getU(null, false);
        DMatrixRMaj v = svd.getV(null, false);
        double[] values = svd.getSingularValues();
        int count = svd.numberOfSingularValues();
        SingularOps_DDRM.descendingOrder(u, false, values, count, v, false);
        return new Svd(dense(u), dense(DMatrixRMaj.wrap(1, count, values)), dense(v)).fixSigns();
    }

    /** How many singular values, in any order, stand above the rounding errors of {@code a}. */
    static int rank(Dense a, double[] singularValues) {
        double largest = Arrays.stream(singularValues).max().orElse(0);
        double floor = largest * Math.ulp(1.0) * Math.max(16, Math.max(a.rows(), a.columns()));
        return (int)
                Arrays.stream(singularValues).filter(value -> value > floor).count();
    }

    static int rank(Dense a) {
        return rank(a, SingularOps_DDRM.singularValues(view(a).copy()));
    }

    static double spectralRadius(Dense a) {
        var eigen = decomposed(DecompositionFactory_DDRM.eig(a.rows(), false), a);
        double radius = 0;
        for (int i = 0; i < eigen.getNumberOfEigenvalues(); i++) {
            radius = Math.max(radius, eigen.getEigenvalue(i).getMagnitude());
        }
        return radius;
    }

    static <T extends DecompositionInterface<DMatrixRMaj>> T decomposed(T decomposition, Dense a) {
        if (!decomposition.decompose(view(a).copy())) {
            throw new IllegalArgumentException(
                    "a " + a.rows() + " x " + a.columns() + " matrix of the spec cannot be factorised");
        }
        return decomposition;
    }

    /** An orthogonal matrix that begins with these orthonormal columns. */
    static Dense completed(Dense columns) {
        DMatrixRMaj q = decomposed(DecompositionFactory_DDRM.qr(), columns).getQ(null, false);
        CommonOps_DDRM.insert(view(columns), q, 0, 0);
        return dense(q);
    }

    static Dense multiply(Dense a, Dense b) {
        Dense product = new Dense(a.rows(), b.columns());
        CommonOps_DDRM.mult(view(a), view(b), view(product));
        return product;
    }

    /** a · diag(scales). */
    static Dense scaleColumns(Dense a, double[] scales) {
        DMatrixRMaj scaled = view(a).copy();
        CommonOps_DDRM.multCols(scaled, scales);
        return dense(scaled);
    }

    /** a · diag(scales)⁻¹, which leaves a column whose scale is zero as it is. */
    static Dense unscaleColumns(Dense a, double[] scales) {
        return scaleColumns(
                a,
                Arrays.stream(scales).map(scale -> scale == 0 ? 1 : 1 / scale).toArray());
    }

    static double sumOfSquares(Dense a) {
        return Arrays.stream(a.values()).map(value -> value * value).sum();
    }

    /** Shares the array. */
    static DMatrixRMaj view(Dense a) {
        return DMatrixRMaj.wrap(a.rows(), a.columns(), a.values());
    }

    static Dense dense(DMatrixRMaj a) {
        int size = a.getNumElements();
        return new Dense(a.numRows, a.numCols, a.data.length == size ? a.data : Arrays.copyOf(a.data, size));
    }
}
