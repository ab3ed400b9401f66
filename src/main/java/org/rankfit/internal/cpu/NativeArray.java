package org.rankfit.internal.cpu;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.DoubleBuffer;
import org.rankfit.internal.seam.DeviceMemoryException;

/** Doubles outside the heap, as BLAS takes them, or integers for LAPACK. No index is checked. */
final class NativeArray extends Pointer {
    private final long capacity;

    private NativeArray(long address, long capacity) {
        super(address);
        this.capacity = capacity;
    }

    /** An array with undefined content, which its owner must {@link #free}. */
    static NativeArray allocate(long count) {
        long address = Native.malloc(Math.max(1, count) * Double.BYTES);
        if (address == 0) {
            throw new DeviceMemoryException(
                    "no room for " + ((count * Double.BYTES) >> 20) + " MB more of native memory");
        }
        return new NativeArray(address, count);
    }

    /** The memory of a direct buffer, which the caller must keep reachable. */
    static NativeArray over(DoubleBuffer direct) {
        return new NativeArray(nativeValue(Native.getDirectBufferPointer(direct)), direct.limit());
    }

    long capacity() {
        return capacity;
    }

    /** The same memory, from an index on. */
    NativeArray from(long index) {
        return new NativeArray(peer + index * Double.BYTES, capacity - index);
    }

    /** A view of the first entries, which Java reads and writes without a native call. */
    DoubleBuffer asBuffer(int count) {
        return getByteBuffer(0, (long) count * Double.BYTES).asDoubleBuffer();
    }

    double get(long index) {
        return getDouble(index * Double.BYTES);
    }

    void get(double[] out, int offset, int count) {
        read(0, out, offset, count);
    }

    NativeArray put(double[] values, int offset, int count) {
        write(0, values, offset, count);
        return this;
    }

    NativeArray zero() {
        clear(capacity * Double.BYTES);
        return this;
    }

    void free() {
        Native.free(peer);
    }
}
