package org.rankfit.internal.simulate;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.DecompositionInterface;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.HostSvd;

/** The algebra that defines a cell. It runs in EJML whatever the backend, so that all backends get the same cell. */
final class HostAlgebra {
    private HostAlgebra() {}

    /** With fixed signs, as they define a scenario. */
    static HostSvd svd(Dense a) {
        return HostSvd.of(a).signedByRight();
    }

    /** How many singular values, in any order, stand above the rounding errors of {@code a}. */
    static int rank(Dense a, double[] singularValues) {
        double largest = Arrays.stream(singularValues).max().orElse(0);
        double floor = largest * Math.ulp(1.0) * Math.max(16, Math.max(a.rows(), a.columns()));
        return (int)
                Arrays.stream(singularValues).filter(value -> value > floor).count();
    }

    static int rank(Dense a) {
        return rank(a, HostSvd.singularValues(a));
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
        if (!decomposition.decompose(Blocks.view(a).copy())) {
            throw new IllegalArgumentException(
                    "a " + a.rows() + " x " + a.columns() + " matrix of the spec cannot be factorised");
        }
        return decomposition;
    }

    /** An orthogonal matrix that begins with these orthonormal columns. */
    static Dense completed(Dense columns) {
        DMatrixRMaj q = decomposed(DecompositionFactory_DDRM.qr(), columns).getQ(null, false);
        CommonOps_DDRM.insert(Blocks.view(columns), q, 0, 0);
        return Blocks.dense(q);
    }

    /** a · diag(scales). */
    static Dense scaleColumns(Dense a, double[] scales) {
        DMatrixRMaj scaled = Blocks.view(a).copy();
        CommonOps_DDRM.multCols(scaled, scales);
        return Blocks.dense(scaled);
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
}
