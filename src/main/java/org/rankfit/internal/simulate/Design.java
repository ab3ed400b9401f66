package org.rankfit.internal.simulate;

import java.util.Arrays;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.HostSvd;

/**
 * A fixed X = basis · factor, of rank q.
 *
 * @param basis n × q, with orthonormal columns
 * @param factor q × dx, and upper triangular if it is square
 */
record Design(Dense x, Dense basis, Dense factor) {
    /** Decides q on columns of unit norm, so that their units do not matter. */
    static Design of(Dense x) {
        double[] norms = new double[x.columns()];
        Arrays.setAll(norms, j -> NormOps_DDRM.normF(CommonOps_DDRM.extractColumn(Blocks.view(x), j, null)));
        HostSvd all = HostAlgebra.svd(HostAlgebra.unscaleColumns(x, norms));
        int rank = HostAlgebra.rank(x, all.values().values());
        if (rank == 0) {
            throw new IllegalArgumentException("design must not be all zeros");
        }
        HostSvd svd = all.leading(rank);
        Dense factor = HostAlgebra.scaleColumns(svd.v(), svd.values().values()).transpose();
        if (rank < x.columns()) {
            return new Design(x, svd.u(), HostAlgebra.scaleColumns(factor, norms));
        }
        var qr = HostAlgebra.decomposed(DecompositionFactory_DDRM.qr(rank, rank), factor);
        return new Design(
                x,
                Blocks.product(svd.u(), Blocks.dense(qr.getQ(null, true))),
                HostAlgebra.scaleColumns(Blocks.dense(qr.getR(null, true)), norms));
    }
}
