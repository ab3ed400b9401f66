package org.rankfit.device;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.RandomStream;
import org.rankfit.internal.seam.Workspace;

/**
 * Owns device memory, and frees all of it when closed.
 *
 * <p>A scope and its batches belong to the thread that opened it. Use from another thread, or after the scope or its
 * backend is closed, throws {@link IllegalStateException} on every backend. So does running out of device memory.
 */
public final class Scope implements AutoCloseable {
    private final Engine engine;
    private final Runnable requireOpenBackend;
    private final Thread owner = Thread.currentThread();
    private final Map<Integer, Workspace> byItemCount = new HashMap<>();
    private boolean closed;

    Scope(Engine engine, Runnable requireOpenBackend) {
        this.engine = engine;
        this.requireOpenBackend = requireOpenBackend;
    }

    /**
     * Copies matrices to the device. An item with NaN or infinity gets {@link Status#NOT_FINITE}.
     *
     * @param batch the matrices
     * @return the copy
     */
    public DeviceBatch upload(HostBatch batch) {
        return wrap(workspace(batch.items(), batch.rows(), batch.columns()).upload(batch.matrices()));
    }

    /**
     * Draws independent standard normals on the device, by Philox4x32-10. An item's entries depend only on the seed,
     * its index and its shape, and are the same on all backends, to rounding.
     *
     * @param items the number of matrices, at least 1
     * @param rows the rows of each, at least 1
     * @param columns the columns of each, at least 1
     * @param seed any number
     * @return the random matrices
     * @throws IllegalArgumentException if a size is below 1, or a matrix cannot fit in memory
     */
    public DeviceBatch randomNormal(int items, int rows, int columns, long seed) {
        Checks.elements("a matrix", Checks.atLeast("rows", rows, 1), Checks.atLeast("columns", columns, 1));
        Workspace workspace = workspace(items, rows, columns);
        double[] indices = new double[items];
        Arrays.setAll(indices, i -> i);
        return wrap(workspace.draw(
                Distribution.NORMAL, new RandomStream(seed, 0), workspace.scalars(indices), 0, rows, columns));
    }

    /** Frees every batch of this scope. A second call does nothing. */
    @Override
    public void close() {
        requireOwner();
        closed = true;
        byItemCount.values().forEach(Workspace::close);
    }

    void requireUsable() {
        requireOwner();
        if (closed) {
            throw new IllegalStateException("the scope is closed, and its batches are freed");
        }
        requireOpenBackend.run();
    }

    Engine engine() {
        return engine;
    }

    private void requireOwner() {
        if (!Thread.currentThread().equals(owner)) {
            throw new IllegalStateException("this scope belongs to the thread '" + owner.getName() + "'");
        }
    }

    DeviceBatch wrap(Batch batch) {
        return new DeviceBatch(this, batch, Status.NOT_FINITE);
    }

    private Workspace workspace(int items, int rows, int columns) {
        requireUsable();
        return byItemCount.computeIfAbsent(items, count -> Workspace.open(engine, count, Math.min(rows, columns)));
    }
}
