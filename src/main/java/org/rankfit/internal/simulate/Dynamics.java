package org.rankfit.internal.simulate;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Workspace;

/**
 * Runs x_{t+1} = x_t Aᵀ + e_t on rows. Gaussian noise has the same law in any orthonormal basis, so a symmetric A is
 * run in its eigenbasis. There only the first r coordinates have a memory, and the others are the noise itself.
 */
final class Dynamics {
    private final Batch step;
    private final @Nullable Batch basis;

    Dynamics(Workspace workspace, Setup setup) {
        Setup.Eigen eigen = setup.eigen();
        step = workspace.share(
                eigen != null ? eigen.values() : setup.coefficients().transpose());
        basis = eigen != null ? workspace.share(eigen.vectors()) : null;
    }

    /** The rows that the coordinates of {@link #advance} refer to; null for the identity. */
    @Nullable
    Batch basis() {
        return basis;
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
