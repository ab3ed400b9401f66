package org.rankfit.internal.simulate;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.LagSums;
import org.rankfit.internal.seam.Workspace;

/**
 * Runs x_{t+1} = x_t Aᵀ + e_t on rows. Gaussian noise has the same law in any orthonormal basis, so a symmetric A is
 * run in its eigenbasis. There only the first r coordinates have a memory, and the others are the noise itself.
 */
final class Dynamics {
    /** Up to this radius, the states' variance is at most 50 times the noise's, and little cancels in {@link #products}. */
    private static final double GREATEST_RADIUS = 0.99;

    private final Batch step;
    private final @Nullable Batch basis;
    /** The eigenvalues, if the products of the states alone give those with the noise accurately. */
    private final double @Nullable [] decays;

    /** XᵀX, XᵀE and, if asked for, EᵀE. */
    record Products(Batch states, Batch cross, @Nullable Batch noise) {}

    Dynamics(Workspace workspace, Setup setup) {
        Setup.Eigen eigen = setup.eigen();
        step = workspace.share(
                eigen != null ? eigen.values() : setup.coefficients().transpose());
        basis = eigen != null ? workspace.share(eigen.vectors()) : null;
        double[] values = eigen == null
                ? null
                : IntStream.range(0, step.rows())
                        .mapToDouble(i -> eigen.values().get(i, i))
                        .toArray();
        decays = values != null && Arrays.stream(values).allMatch(value -> Math.abs(value) <= GREATEST_RADIUS)
                ? values
                : null;
    }

    /** The rows that the coordinates of {@link #advance} refer to; null for the identity. */
    @Nullable
    Batch basis() {
        return basis;
    }

    /** Sums of the states that some noise leads to, or null where {@link #products} would be slow or inaccurate. */
    @Nullable
    LagSums lagSums(int columns) {
        return decays == null ? null : LagSums.of(step.workspace(), columns, decays);
    }

    /** From the sums of the states Y after each step, which are X shifted by one: X starts at zero, and E = Y − XAᵀ. */
    Products products(LagSums.Totals sums, boolean withNoise) {
        Batch states = sums.squares().minus(sums.last().gram());
        Batch cross = minusStepOf(sums.lagged(), states);
        if (!withNoise) {
            return new Products(states, cross, null);
        }
        Batch nextWithNoise = minusStepOf(sums.squares(), sums.lagged().transpose());
        return new Products(states, cross, minusStepOf(nextWithNoise.transpose(), cross.transpose()));
    }

    /** a − b Aᵀ. */
    private Batch minusStepOf(Batch a, Batch b) {
        Batch result = a.copy();
        int active = step.rows();
        result.assign(
                0,
                0,
                a.block(0, 0, a.rows(), active)
                        .minus(b.block(0, 0, b.rows(), active).dot(step)));
        return result;
    }

    /** Returns the state before each row of noise, and leaves the one after the last in {@code state}. */
    Batch advance(Batch state, Batch noise) {
        int last = noise.rows() - 1;
        int active = step.rows();
        return state.workspace().keeping(() -> {
            Batch next = noise.block(0, 0, last + 1, active).propagate(step, state.block(0, 0, 1, active));
            Batch states = noise.delayed(state);
            states.assign(1, 0, next.block(0, 0, last, active));
            state.assign(noise.block(last, 0, 1, noise.columns()));
            state.assign(0, 0, next.block(last, 0, 1, active));
            return states;
        });
    }
}
