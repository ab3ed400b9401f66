package org.rankfit.internal.simulate;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.HostSvd;

/**
 * The first singular vectors of a random matrix M, by Lanczos on MᵀM with full reorthogonalisation. EJML has only the
 * whole SVD, which takes minutes at 2000 × 2000. It relies on M having distinct singular values.
 */
final class LeadingVectors {
    private static final double TOLERANCE = 1e-13;

    private LeadingVectors() {}

    static HostSvd of(Dense m, int count) {
        int size = Math.min(m.rows(), m.columns());
        // The gaps at the edge of a random spectrum shrink as size^(−2/3), and the steps grow as their inverse root.
        for (int steps = 3 * count + (int) (14 * StrictMath.cbrt(size)); steps < 0.75 * size; steps += steps / 2) {
            Optional<HostSvd> converged = lanczos(m, count, steps);
            if (converged.isPresent()) {
                return converged.get();
            }
        }
        return HostAlgebra.svd(m).leading(count);
    }

    private static Optional<HostSvd> lanczos(Dense m, int count, int steps) {
        int length = m.columns();
        Dense basis = new Dense(steps, length);
        Dense tridiagonal = new Dense(steps, steps);
        DMatrixRMaj next = new DMatrixRMaj(length, 1);
        DMatrixRMaj image = new DMatrixRMaj(m.rows(), 1);
        Arrays.fill(next.data, 1 / Math.sqrt(length));
        double norm = 0;
        for (int k = 0; k < steps; k++) {
            System.arraycopy(next.data, 0, basis.values(), k * length, length);
            if (k > 0) {
                tridiagonal.set(k, k - 1, norm);
                tridiagonal.set(k - 1, k, norm);
            }
            CommonOps_DDRM.mult(Blocks.view(m), next, image);
            CommonOps_DDRM.multTransA(Blocks.view(m), image, next);
            tridiagonal.set(k, k, CommonOps_DDRM.dot(image, image));
            orthogonalise(next, DMatrixRMaj.wrap(k + 1, length, basis.values()));
            norm = NormOps_DDRM.normF(next);
            CommonOps_DDRM.divide(next, norm);
        }
        HostSvd ritz = HostAlgebra.svd(tridiagonal).leading(count);
        for (int j = 0; j < count; j++) {
            if (norm * Math.abs(ritz.v().get(steps - 1, j))
                    > TOLERANCE * ritz.values().get(0, j)) {
                return Optional.empty();
            }
        }
        Dense v = Blocks.product(basis.transpose(), ritz.v());
        double[] values = Arrays.stream(ritz.values().values()).map(Math::sqrt).toArray();
        Dense u = HostAlgebra.unscaleColumns(Blocks.product(m, v), values);
        return Optional.of(new HostSvd(u, new Dense(1, count, values), v).signedByRight());
    }

    /** Gram–Schmidt against the rows of the basis; the second pass removes the rounding errors of the first. */
    private static void orthogonalise(DMatrixRMaj vector, DMatrixRMaj basis) {
        for (int pass = 0; pass < 2; pass++) {
            DMatrixRMaj overlaps = CommonOps_DDRM.mult(basis, vector, null);
            CommonOps_DDRM.subtractEquals(vector, CommonOps_DDRM.multTransA(basis, overlaps, null));
        }
    }
}
