package org.rankfit.internal.seam;

import org.jspecify.annotations.Nullable;

/**
 * Adds up Σ yₜᵀyₜ and Σ yₜᵀyₜ₊₁ for the series yₜ = yₜ₋₁ diag(decays) + eₜ from y₀ = 0, on a backend that does so faster
 * than {@link ProductSums}.
 */
public final class LagSums extends Workspace.Owned {
    private final Workspace workspace;
    private final int columns;
    private final Shortcuts.LagSums running;

    /** Both sums, over all the rows and all the neighbours among them, and the last row. */
    public record Totals(Batch squares, Batch lagged, Batch last) {}

    private LagSums(Workspace workspace, int columns, Shortcuts.LagSums running) {
        this.workspace = workspace;
        this.columns = columns;
        this.running = running;
    }

    /** Starts at zero, or returns null if the backend has no such way. Columns beyond the decays have none. */
    public static @Nullable LagSums of(Workspace workspace, int columns, double[] decays) {
        Shortcuts.LagSums running = workspace.kernels().shortcuts().lagSums(columns, decays);
        return running == null ? null : workspace.own(new LagSums(workspace, columns, running));
    }

    /** Takes the next rows of e, and overwrites them. They are at least one, and a multiple of four unless they are the last. */
    public void add(Batch rows) {
        rows.requireShape("rows", rows.rows(), columns);
        running.add(rows.buffer());
    }

    public Totals totals() {
        Batch lagged = workspace.allocate(columns, columns);
        Batch last = workspace.allocate(1, columns);
        return new Totals(
                workspace.create(columns, columns, out -> running.write(out, lagged.buffer(), last.buffer())),
                lagged,
                last);
    }

    @Override
    void release() {
        running.release();
    }
}
