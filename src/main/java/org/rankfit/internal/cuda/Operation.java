package org.rankfit.internal.cuda;

import java.util.ArrayList;
import java.util.List;

/** One operation's turn on a device, for a batch of items, with scratch memory that lasts as long as the turn. */
final class Operation implements AutoCloseable {
    /** The most items that one library call gets. */
    static final int MAX_CHUNK = 32_768;

    private final Device device;
    private final MemoryPool pool;
    private final int items;
    private final List<Long> scratch = new ArrayList<>();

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

    Blas blas() {
        return device.blas();
    }

    Solver solver() {
        return device.solver();
    }

    Launch launch(Kernel kernel) {
        return device.launch(kernel);
    }

    boolean fitsSharedMemory(long doubles) {
        return doubles * Double.BYTES <= device.hardware().sharedBytes();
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
