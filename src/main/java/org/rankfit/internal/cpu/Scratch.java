package org.rankfit.internal.cpu;

import java.util.ArrayList;
import java.util.List;

/** Native arrays for the calls on one item, reused from item to item. It belongs to one thread at a time. */
final class Scratch {
    private final List<NativeArray> arrays = new ArrayList<>();
    private int taken;

    /** An array with undefined content. */
    NativeArray doubles(long count) {
        if (taken < arrays.size() && arrays.get(taken).capacity() < count) {
            arrays.remove(taken).free();
            arrays.add(taken, NativeArray.allocate(count));
        } else if (taken == arrays.size()) {
            arrays.add(NativeArray.allocate(count));
        }
        return arrays.get(taken++);
    }

    NativeArray integers(long count) {
        return doubles(count / 2 + 1);
    }

    NativeArray copyOf(double[] values, int count) {
        return doubles(count).put(values, 0, count);
    }

    /** Makes every array available again. */
    void reset() {
        taken = 0;
    }

    void free() {
        arrays.forEach(NativeArray::free);
        arrays.clear();
    }
}
