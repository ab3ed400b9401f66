package org.rankfit.internal.base;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/**
 * A = U diag(values) Vᵀ, thin, by EJML: for what must not depend on a backend, or outlives it. A failure to converge is
 * an {@link ArithmeticException}.
 *
 * @param values a descending row
 */
public record HostSvd(Dense u, Dense values, Dense v) {
    public static HostSvd of(Dense a) {
        double scale = Binade.of(a);
        SingularValueDecomposition_F64<DMatrixRMaj> svd = decompose(a, scale, true);
        DMatrixRMaj u = svd.getU(null, false);
        DMatrixRMaj v = svd.getV(null, false);
        double[] values = values(svd, scale);
        SingularOps_DDRM.descendingOrder(u, false, values, values.length, v, false);
        return new HostSvd(Blocks.dense(u), Blocks.row(values), Blocks.dense(v));
    }

    /** All singular values, descending. */
    public static double[] singularValues(Dense a) {
        if (a.values().length == 0) {
            return new double[0];
        }
        double scale = Binade.of(a);
        return Arrays.stream(values(decompose(a, scale, false), scale))
                .map(s -> -s)
                .sorted()
                .map(Math::abs)
                .toArray();
    }

    /** The first terms. */
    public HostSvd leading(int count) {
        return new HostSvd(Blocks.columns(u, 0, count), Blocks.columns(values, 0, count), Blocks.columns(v, 0, count));
    }

    /** Turns each pair of vectors, in place, so that the left one's largest entry is positive. */
    public HostSvd signedByLeft() {
        return signedBy(u);
    }

    /** The same for the right one's. */
    public HostSvd signedByRight() {
        return signedBy(v);
    }

    private HostSvd signedBy(Dense vectors) {
        for (int j = 0; j < vectors.columns(); j++) {
            double largest = 0;
            for (int i = 0; i < vectors.rows(); i++) {
                largest = Math.abs(vectors.get(i, j)) > Math.abs(largest) ? vectors.get(i, j) : largest;
            }
            if (largest < 0) {
                CommonOps_DDRM.scaleCol(-1, Blocks.view(u), j);
                CommonOps_DDRM.scaleCol(-1, Blocks.view(v), j);
            }
        }
        return this;
    }

    private static SingularValueDecomposition_F64<DMatrixRMaj> decompose(Dense a, double scale, boolean vectors) {
        SingularValueDecomposition_F64<DMatrixRMaj> svd =
                DecompositionFactory_DDRM.svd(a.rows(), a.columns(), vectors, vectors, true);
        if (!svd.decompose(Blocks.divided(a, scale))) {
            throw new ArithmeticException(
                    "the singular values of a " + a.rows() + " x " + a.columns() + " matrix did not converge");
        }
        return svd;
    }

    private static double[] values(SingularValueDecomposition_F64<DMatrixRMaj> svd, double scale) {
        return Arrays.stream(svd.getSingularValues(), 0, svd.numberOfSingularValues())
                .map(s -> s * scale)
                .toArray();
    }
}
