package org.rankfit.internal.seam;

import org.jspecify.annotations.Nullable;

/** Adds up Σ yₜᵀyₜ and Σ yₜᵀyₜ₊₁ over chunks of one series, on a backend that does so faster than {@link ProductSums}. */
public final class LagSums extends Workspace.Owned {
    private final Workspace workspace;
    private final int columns;
    private final Shortcuts.LagSums running;

    /** Both sums, over all the rows and all the neighbours among them. */
    public record Totals(Batch squares, Batch lagged) {}

    private LagSums(Workspace workspace, int columns, Shortcuts.LagSums running) {
        this.workspace = workspace;
        this.columns = columns;
        this.running = running;
    }

    /** Starts at zero, or returns null if the backend has no such way. */
    public static @Nullable LagSums of(Workspace workspace, int columns) {
        Shortcuts.LagSums running = workspace.kernels().shortcuts().lagSums(columns);
        return running == null ? null : workspace.own(new LagSums(workspace, columns, running));
    }

    /** Adds the next rows: at least one, and a multiple of four unless they are the last. */
    public void add(Batch rows) {
        rows.requireShape("rows", rows.rows(), columns);
        running.add(rows.buffer());
    }

    public Totals totals() {
        Batch lagged = workspace.allocate(columns, columns);
        return new Totals(workspace.create(columns, columns, out -> running.write(out, lagged.buffer())), lagged);
    }

    @Override
    void release() {
        running.release();
    }
}
