package org.rankfit.internal.host;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.seam.DeviceMemoryException;

/** Reuses the arrays of released buffers, the last one first, as it is likely still in the cache. */
final class BufferPool {
    /** Capacities come in 2³ steps for each doubling, so that nearly equal sizes share arrays. */
    private static final int STEP_BITS = 3;

    private final int groups;
    private final int lanes;
    private final List<ArrayDeque<double[][]>> free = new ArrayList<>();

    BufferPool(int groups, int lanes) {
        this.groups = groups;
        this.lanes = lanes;
    }

    HostBuffer take(int rows, int columns) {
        int size = rows * columns;
        double[][] arrays = freeList(size).pollLast();
        return new HostBuffer(rows, columns, lanes, arrays != null ? arrays : allocate(size));
    }

    void give(HostBuffer buffer) {
        freeList(buffer.size()).addLast(buffer.groups());
    }

    private ArrayDeque<double[][]> freeList(int size) {
        int shift = shift(size);
        int index = (shift << STEP_BITS) + (size >> shift);
        while (free.size() <= index) {
            free.add(new ArrayDeque<>());
        }
        return free.get(index);
    }

    private static int shift(int size) {
        return Math.max(0, Integer.SIZE - 1 - STEP_BITS - Integer.numberOfLeadingZeros(size));
    }

    private double[][] allocate(int size) {
        long capacity = size | ((1 << shift(size)) - 1);
        long length = HostBuffer.origin(lanes) + (capacity + HostBuffer.SLACK) * lanes;
        long heap = Runtime.getRuntime().maxMemory();
        if (length > (lanes == 1 ? Checks.MAX_ELEMENTS : HostBuffer.MAX_LANE_INDEX)
                || length * groups > heap / Double.BYTES) {
            throw noRoom(length);
        }
        try {
            return new double[groups][(int) length];
        } catch (OutOfMemoryError e) {
            throw noRoom(length);
        }
    }

    private DeviceMemoryException noRoom(long length) {
        return new DeviceMemoryException("no room for " + ((length * groups * Double.BYTES) >> 20)
                + " MB more in a heap of " + (Runtime.getRuntime().maxMemory() >> 20) + " MB: raise it with -Xmx");
    }
}
