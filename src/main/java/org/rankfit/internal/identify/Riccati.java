package org.rankfit.internal.identify;

import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Workspace;

/**
 * Solves P = A P (I + G P)⁻¹ Aᵀ + H by doubling, so that step k stands for 2^k steps of the recursion. G and H are kept in
 * factors, which keeps them positive.
 */
final class Riccati {
    private static final int MOST_DOUBLINGS = 50;

    /** The square of the norm of the closed loop's power at which the rest of the sum is negligible. */
    private static final double SETTLED = 1e-18;

    private Riccati() {}

    /**
     * Returns F with FᵀF = P.
     *
     * @param g a factor with gᵀg = G
     * @param h a factor of full rank with hᵀh = H
     */
    static Batch solve(Batch a, Batch g, Batch h) {
        Workspace device = a.workspace();
        Batch power = a.copy();
        Batch seen = Decompositions.triangularize(g).copy();
        Batch driven = Decompositions.triangularize(h).copy();
        for (int k = 0; k < MOST_DOUBLINGS && power.sumOfSquares().downloadScalars()[0] > SETTLED; k++) {
            device.scoped(() -> {
                Batch cross = seen.dotTranspose(driven);
                Batch identity = device.identity(a.rows());
                // The squares of these two are H (I + G H)⁻¹ and G (I + H G)⁻¹.
                Batch kept =
                        Decompositions.solveTransposed(Decompositions.triangularize(cross.onTopOf(identity)), driven);
                Batch root = Decompositions.triangularize(cross.transpose().onTopOf(identity));
                Batch heard = Decompositions.solveTransposed(root, seen).dot(power);
                Batch gain = Decompositions.solveTransposed(root, cross.dot(driven));
                Batch next = power.dot(power.minus(gain.transposeDot(heard)));
                driven.assign(Decompositions.triangularize(driven.onTopOf(kept.dotTranspose(power))));
                seen.assign(Decompositions.triangularize(seen.onTopOf(heard)));
                power.assign(next);
            });
        }
        return driven;
    }
}
