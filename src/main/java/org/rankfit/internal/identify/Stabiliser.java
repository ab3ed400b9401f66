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
 * of least energy through some given directions.
 */
final class Stabiliser {
    /** A radius closer to 1 than this may be beyond it in another program's rounding. */
    private static final double STABLE = 1 - 1e-9;

    /** Repeated poles have too few eigenvectors to be moved at once. */
    private static final int ROUNDS = 6;

    /** Makes the Riccati equation find its stabilising solution. */
    private static final double NUDGE = 1e-6;

    /** Over the number of rows, how far the estimate of a unit root may overshoot. */
    private static final double CHANCE = 10;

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
        return radius(eigenvalues) < STABLE;
    }

    /** Whether a pole is further out than chance puts one that is truly just inside the unit circle. */
    static boolean isClearlyUnstable(Dense eigenvalues, long rows) {
        return radius(eigenvalues) > 1 + CHANCE / (double) rows;
    }

    static double radius(Dense eigenvalues) {
        return eigenvalues.rows() == 0 ? 0 : Math.hypot(eigenvalues.get(0, 0), eigenvalues.get(0, 1));
    }

    /** Returns a stable matrix that differs only within the unstable modes, which so keep their strength. */
    Batch withSameModes(Dense square) {
        Batch modes = outerBasis(square).transpose();
        return device.share(square).plus(modes.transposeDot(feedback(square, modes)));
    }

    /**
     * Returns F such that square + noiseᵀ F is stable.
     *
     * @param noise a factor of the noise's covariance, with a column for each row of the matrix
     */
    Batch feedback(Dense square, Batch noise) {
        Batch feedback = device.filled(noise.rows(), square.rows(), 0);
        Dense moved = square;
        for (int round = 0; round < ROUNDS && moved.isFinite(); round++) {
            feedback = feedback.minus(gain(moved, noise));
            moved = device.share(square)
                    .plus(noise.transposeDot(feedback))
                    .download()
                    .get(0);
            if (moved.isFinite() && isStable(Eigenvalues.of(host, moved))) {
                return feedback;
            }
        }
        throw new IllegalArgumentException("no stable model lies near the estimate: if the plant is not stable, leave"
                + " out `withStable`, and if it is, try fewer lags or a lower order");
    }

    /** Orthonormal columns that span the eigenvectors outside the mirror. */
    private Batch outerBasis(Dense square) {
        Batch vectors = device.share(OuterModes.of(host, square, mirror));
        Decompositions.Svd svd = Decompositions.svd(
                vectors.over(vectors.reduceRows(Reduction.SUM_OF_SQUARES).sqrt()));
        long count = Arrays.stream(svd.values().download().get(0).values())
                .filter(value -> value > DEPENDENT)
                .count();
        return svd.v().block(0, 0, square.rows(), (int) count);
    }

    private Batch gain(Dense square, Batch noise) {
        Batch basis = outerBasis(square.transpose());
        int count = basis.columns();
        Batch modal = basis.transposeDot(device.share(square).dot(basis));
        Batch size = noise.dot(basis).sumOfSquares().sqrt();
        Batch drive = noise.dot(basis).over(size);
        Batch cost = Riccati.solve(
                modal.transpose().times(1 / mirror),
                drive,
                device.identity(count).times(NUDGE));
        // The gain is (I + BᵀXB)⁻¹ BᵀX Λ, with X = costᵀ cost and B = driveᵀ.
        Batch weighted = cost.dotTranspose(drive);
        Batch root = Decompositions.triangularize(weighted.transpose().onTopOf(device.identity(count)));
        Batch gain = weighted.transposeDot(
                Decompositions.solve(root, Decompositions.solveTransposed(root, cost.dot(modal))));
        return gain.dotTranspose(basis).over(size);
    }
}
