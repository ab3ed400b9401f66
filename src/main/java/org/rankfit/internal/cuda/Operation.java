package org.rankfit.internal.cuda;

import java.util.ArrayList;
import java.util.List;
import org.rankfit.internal.seam.DeviceMemoryException;

/** One operation's turn on a device, for a batch of items, with scratch memory that lasts as long as the turn. */
final class Operation implements AutoCloseable {
    /** The most items that one library call gets. */
    static final int MAX_CHUNK = 32_768;

    private final Device device;
    private final MemoryPool pool;
    private final int items;
    private final List<Long> scratch = new ArrayList<>();
    private boolean entered;

    /** A library call on some consecutive items. */
    interface Chunk {
        void run(int first, int count);
    }

    Operation(Device device, MemoryPool pool, int items) {
        this.device = device;
        this.pool = pool;
        this.items = items;
    }

    int items() {
        return items;
    }

    /** Makes the context current. A turn that only puts its work off never does. */
    void enter() {
        if (!entered) {
            device.makeCurrent();
            entered = true;
        }
    }

    Cublas blas() {
        enter();
        return device.blas();
    }

    Solver solver() {
        enter();
        return device.solver();
    }

    Uploader uploader() {
        enter();
        return device.uploader();
    }

    Launch launch(Kernel kernel) {
        enter();
        return device.launch(kernel);
    }

    Hardware hardware() {
        return device.hardware();
    }

    boolean fitsSharedMemory(long doubles) {
        return hardware().fitsSharedMemory(doubles);
    }

    /** Memory for this many numbers, which outlasts the turn. */
    Block block(long count) {
        if (count > Long.MAX_VALUE / Double.BYTES) {
            throw new DeviceMemoryException("no GPU holds " + count + " numbers");
        }
        return new Block(device, count * Double.BYTES);
    }

    /** Scratch for this many numbers. */
    long doubles(long count) {
        return bytes(count * Double.BYTES);
    }

    /** Scratch for one 32-bit status an item. */
    long statuses() {
        return bytes((long) items * Integer.BYTES);
    }

    /** Scratch for one matrix an item. */
    View columnMajor(int rows, int columns) {
        return View.columnMajor(doubles((long) items * rows * columns), rows, columns);
    }

    /** The addresses of the items, as a column in device memory. */
    View pointersTo(View matrices) {
        View pointers = columnMajor(1, 1);
        launch(Kernel.POINT_AT_ITEMS)
                .with(matrices.address(), matrices.itemStep(), pointers.address())
                .over(items);
        return pointers;
    }

    /** Splits the batch so that a library can count the numbers of a chunk in an int. */
    void inChunks(long doublesPerItem, Chunk chunk) {
        long most = Math.max(1, Math.min(MAX_CHUNK, Integer.MAX_VALUE / doublesPerItem));
        for (long first = 0; first < items; first += most) {
            chunk.run((int) first, (int) Math.min(most, items - first));
        }
    }

    private long bytes(long count) {
        long address = pool.take(count);
        scratch.add(address);
        return address;
    }

    @Override
    public void close() {
        scratch.forEach(pool::give);
    }
}
