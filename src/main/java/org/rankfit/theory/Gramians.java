package org.rankfit.theory;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Checks;

/**
 * Controllability Gramians of x<sub>t+1</sub> = A x<sub>t</sub> + noise. Under noise of variance σ², a system started
 * at 0 has the covariance σ²Γ_p after p + 1 steps.
 *
 * <p>The sums are taken by repeated squaring, so a long horizon or a slow system costs a few dozen matrix products.
 */
public final class Gramians {
    /** Past 2^40 terms, the rounding of the powers of A would leave few digits of the sum. */
    private static final int MOST_DOUBLINGS = 40;

    /** Once ‖A^m‖ is this small, the terms left are at rounding level beside the sum. */
    private static final double NEGLIGIBLE = 1e-9;

    private Gramians() {}

    /**
     * Sums a finite horizon.
     *
     * @param a a square matrix, stable or not
     * @param p the last power, at least 0
     * @return Γ_p = Σ A^k (A^k)ᵀ over k = 0, …, p
     * @throws IllegalArgumentException if the sum overflows
     */
    public static Matrix finite(Matrix a, long p) {
        Checks.atLeast("p", p, 0);
        Terms block = Terms.first(a);
        Terms total = block;
        for (long left = p; left > 0; left >>= 1) {
            if ((left & 1) == 1) {
                total = total.followedBy(block);
            }
            block = block.followedBy(block);
        }
        if (MatrixFeatures_DDRM.hasUncountable(total.sum)) {
            throw new IllegalArgumentException("the Gramian of A overflows before p = " + p);
        }
        return Matrix.fromEjml(total.sum);
    }

    /**
     * Sums the infinite horizon.
     *
     * @param a a square matrix with spectral radius below 1
     * @return Γ_∞, which solves Γ = A Γ Aᵀ + I
     * @throws IllegalArgumentException if A is not stable, or within about 1e-11 of unstable
     */
    public static Matrix infinite(Matrix a) {
        Terms total = Terms.first(a);
        for (int i = 0; i < MOST_DOUBLINGS && !MatrixFeatures_DDRM.hasUncountable(total.sum); i++) {
            if (NormOps_DDRM.fastNormF(total.power) <= NEGLIGIBLE) {
                return Matrix.fromEjml(total.sum);
            }
            total = total.followedBy(total);
        }
        throw new IllegalArgumentException("A must be stable (spectral radius below 1), but its powers do not die out");
    }

    /** The sum of the first m terms, and A^m. */
    private record Terms(DMatrixRMaj sum, DMatrixRMaj power) {
        static Terms first(Matrix a) {
            DMatrixRMaj power = a.toEjml();
            SingularValues.requireSquare("A", power);
            return new Terms(CommonOps_DDRM.identity(a.rows()), power);
        }

        Terms followedBy(Terms next) {
            DMatrixRMaj total = sum.copy();
            CommonOps_DDRM.multAddTransB(CommonOps_DDRM.mult(power, next.sum, null), power, total);
            return new Terms(total, CommonOps_DDRM.mult(power, next.power, null));
        }
    }
}
