package org.rankfit.internal.cuda;

import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;

/** Converts between JCuda's pointers and the plain numbers that this package computes with. */
final class Addresses {
    private Addresses() {}

    static CUdeviceptr pointer(long address) {
        return new CUdeviceptr().withByteOffset(address);
    }

    /** The address that an allocation has written into a pointer. */
    static long of(Pointer allocated) {
        return new Exposed(allocated).address();
    }

    private static final class Exposed extends Pointer {
        Exposed(Pointer pointer) {
            super(pointer);
        }

        long address() {
            return getNativePointer();
        }
    }
}
