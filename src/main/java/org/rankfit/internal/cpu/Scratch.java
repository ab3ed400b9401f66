package org.rankfit.internal.cpu;

import java.util.ArrayList;
import java.util.List;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Pointer;
import org.rankfit.internal.seam.DeviceMemoryException;

/** Native arrays for the calls on one item, reused from item to item. It belongs to one thread at a time. */
final class Scratch {
    private final List<DoublePointer> arrays = new ArrayList<>();
    private int taken;

    /** An array with undefined content. */
    DoublePointer doubles(long count) {
        if (taken == arrays.size()) {
            arrays.add(new DoublePointer());
        }
        DoublePointer array = arrays.get(taken);
        if (array.isNull() || array.capacity() < count) {
            Pointer.free(array);
            // malloc, since JavaCPP's own allocator caps native memory at the size of the heap.
            Pointer memory = Pointer.malloc(Math.max(1, count) * Double.BYTES);
            array = memory == null ? new DoublePointer() : new DoublePointer(memory).capacity(count);
            arrays.set(taken, array);
            if (array.isNull()) {
                throw new DeviceMemoryException(
                        "no room for " + ((count * Double.BYTES) >> 20) + " MB more of native memory");
            }
        }
        taken++;
        return array;
    }

    IntPointer integers(long count) {
        return new IntPointer(doubles(count / 2 + 1));
    }

    DoublePointer copyOf(double[] values, int count) {
        return doubles(count).put(values, 0, count);
    }

    /** Makes every array available again. */
    void reset() {
        taken = 0;
    }

    void free() {
        arrays.forEach(Pointer::free);
        arrays.clear();
    }
}
