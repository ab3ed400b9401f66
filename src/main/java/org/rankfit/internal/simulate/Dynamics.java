package org.rankfit.internal.simulate;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Workspace;

/**
 * Runs x_{t+1} = x_t Aᵀ + e_t on rows. For a low rank, Aᵀ = L R, and the serial part runs on the r numbers z = x L:
 * z_{t+1} = z_t (R L) + e_t L, and x_{t+1} = z_t R + e_t.
 */
final class Dynamics {
    private record Factors(Batch left, Batch right) {}

    private final Batch step;
    private final @Nullable Factors factors;

    Dynamics(Workspace workspace, Setup setup) {
        Setup.Factors low = setup.factors();
        if (low != null && 3 * setup.cell().rank() <= setup.cell().dx()) {
            factors = new Factors(workspace.share(low.left()), workspace.share(low.right()));
            step = workspace.share(HostAlgebra.multiply(low.right(), low.left()));
        } else {
            factors = null;
            step = workspace.share(setup.coefficients().transpose());
        }
    }

    /** Returns the state before each row of noise, and leaves the one after the last in {@code state}. */
    Batch advance(Batch state, Batch noise) {
        return state.workspace().keeping(() -> {
            Batch next = successors(state, noise);
            Batch states = delayed(state, next);
            state.assign(next.block(next.rows() - 1, 0, 1, next.columns()));
            return states;
        });
    }

    private Batch successors(Batch state, Batch noise) {
        if (factors == null) {
            return noise.propagate(step, state);
        }
        Batch start = state.dot(factors.left());
        Batch reduced = noise.dot(factors.left()).propagate(step, start);
        return delayed(start, reduced).dot(factors.right()).plus(noise);
    }

    private static Batch delayed(Batch first, Batch rows) {
        return first.onTopOf(rows.block(0, 0, rows.rows() - 1, rows.columns()));
    }
}
