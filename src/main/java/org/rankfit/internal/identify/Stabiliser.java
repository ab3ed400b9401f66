package org.rankfit.internal.identify;

import java.util.Arrays;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.Eigenvalues;
import org.rankfit.internal.model.HostBackend;
import org.rankfit.internal.model.OuterModes;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;

/**
 * Mirrors a matrix's unstable poles into the unit circle, and leaves the others where they are. The change is the feedback
 * of least energy through the directions of the noise, which keeps the shape of the system's spectrum.
 */
final class Stabiliser {
    /** A radius closer to 1 than this may be beyond it in another program's rounding. */
    private static final double STABLE = 1 - 1e-9;

    /** Repeated poles have too few eigenvectors to be moved at once. */
    private static final int ROUNDS = 6;

    /** Makes the Riccati equation find its stabilising solution. */
    private static final double NUDGE = 1e-6;

    private static final double DEPENDENT = 1e-7;

    private final Workspace device;
    private final HostBackend host;

    /** The circle that is the mirror: a record cannot tell a pole on it from one on the unit circle. */
    private final double mirror;

    Stabiliser(Workspace device, HostBackend host, long rows) {
        this.device = device;
        this.host = host;
        mirror = 1 - Math.max(1e-6, 0.5 / Math.max(10.0, (double) rows));
    }

    static boolean isStable(Dense eigenvalues) {
        return eigenvalues.rows() == 0 || Math.hypot(eigenvalues.get(0, 0), eigenvalues.get(0, 1)) < STABLE;
    }

    /**
     * Returns a stable matrix, which differs from this one only in the rows that the noise reaches.
     *
     * @param noise a factor of the noise's covariance, with a column for each row of the matrix
     */
    Dense stabilise(Dense square, Batch noise) {
        Dense moved = square;
        for (int round = 0; round < ROUNDS; round++) {
            moved = mirror(moved, noise);
            if (!moved.isFinite()) {
                break;
            }
            if (isStable(Eigenvalues.of(host, moved))) {
                return moved;
            }
        }
        throw new IllegalArgumentException("no stable model lies near the estimate: if the plant is not stable, leave"
                + " out `withStable`, and if it is, try fewer lags or a lower order");
    }

    private Dense mirror(Dense square, Batch noise) {
        Batch vectors = device.share(OuterModes.of(host, square.transpose(), mirror));
        Decompositions.Svd svd = Decompositions.svd(
                vectors.over(vectors.reduceRows(Reduction.SUM_OF_SQUARES).sqrt()));
        int count = (int) Arrays.stream(svd.values().download().get(0).values())
                .filter(value -> value > DEPENDENT)
                .count();
        Batch basis = svd.v().block(0, 0, square.rows(), count);
        Batch a = device.share(square);
        Batch modal = basis.transposeDot(a.dot(basis));
        Batch reach = noise.over(noise.dot(basis).sumOfSquares().sqrt());
        Batch drive = reach.dot(basis);
        Batch cost = Riccati.solve(
                modal.transpose().times(1 / mirror),
                drive,
                device.identity(count).times(NUDGE));
        // The gain is (I + BᵀXB)⁻¹ BᵀX Λ, with X = costᵀ cost and B = driveᵀ.
        Batch weighted = cost.dotTranspose(drive);
        Batch root = Decompositions.triangularize(weighted.transpose().onTopOf(device.identity(count)));
        Batch gain = weighted.transposeDot(
                Decompositions.solve(root, Decompositions.solveTransposed(root, cost.dot(modal))));
        return a.minus(reach.transposeDot(gain).dotTranspose(basis)).download().get(0);
    }
}
