package org.rankfit.internal.cuda;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Buffer;

/**
 * Row-major items, one after another, in device memory. A fill is put off until the memory is used: most are constants
 * in a formula, which then travel with that formula's launch instead.
 */
final class DeviceBuffer implements Buffer {
    private final long address;
    private final int rows;
    private final int columns;
    private @Nullable Double pendingFill;

    DeviceBuffer(long address, int rows, int columns) {
        this.address = address;
        this.rows = rows;
        this.columns = columns;
    }

    static DeviceBuffer of(Buffer buffer) {
        return (DeviceBuffer) buffer;
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public int columns() {
        return columns;
    }

    void fill(double value) {
        pendingFill = value;
    }

    /** The value of every entry, or 0 unless {@link #repeated} is {@link View#NONE}. */
    double constant() {
        return pendingFill == null ? 0 : pendingFill;
    }

    /** The items, with an axis of length 1 repeated; or {@link View#NONE} if they are one {@link #constant}. */
    View repeated() {
        return pendingFill == null
                ? new View(address, size(), rows == 1 ? 0 : columns, columns == 1 ? 0 : 1)
                : View.NONE;
    }

    /** The items, to read or write. It may launch a kernel, so call it before another launch is begun. */
    View view(Operation operation) {
        if (pendingFill != null) {
            operation
                    .launch(Kernel.FILL)
                    .withNumbers(pendingFill)
                    .with(address)
                    .over((long) operation.items() * size());
            pendingFill = null;
        }
        return View.rowMajor(address, rows, columns);
    }

    void releaseTo(Device device) {
        device.release(address);
    }
}
