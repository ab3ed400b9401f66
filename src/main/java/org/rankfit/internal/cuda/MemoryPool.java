package org.rankfit.internal.cuda;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;

/**
 * One device's memory, kept for reuse by exact size: batches repeat their shapes, so only the first calls the driver.
 * A block can be reused while work on it is still queued, because all work on a device goes through one stream.
 */
final class MemoryPool implements AutoCloseable {
    private final Runnable makeCurrent;
    private final Map<Long, Long> sizeByAddress = new HashMap<>();
    private final Map<Long, Deque<Long>> idleBySize = new HashMap<>();
    private final long idleLimit;
    private long idleBytes;

    MemoryPool(Runnable makeCurrent) {
        this.makeCurrent = makeCurrent;
        idleLimit = availableBytes() / 2;
    }

    /** What the driver has free, and what lies idle here. */
    long availableBytes() {
        makeCurrent.run();
        long[] free = new long[1];
        ReturnCodes.driver("cuMemGetInfo", JCudaDriver.cuMemGetInfo(free, new long[1]));
        return free[0] + idleBytes;
    }

    /** Returns the address of a block, which is 0 for no bytes. */
    long take(long bytes) {
        if (bytes == 0) {
            return 0;
        }
        Deque<Long> idle = idleBySize.get(bytes);
        if (idle == null || idle.isEmpty()) {
            return allocate(bytes);
        }
        idleBytes -= bytes;
        return idle.pop();
    }

    /** Takes a block back. After {@link #close} there is nothing to take. */
    void give(long address) {
        Long bytes = sizeByAddress.get(address);
        if (bytes != null) {
            idleBySize.computeIfAbsent(bytes, size -> new ArrayDeque<>()).push(address);
            idleBytes += bytes;
        }
    }

    private long allocate(long bytes) {
        makeCurrent.run();
        // cuBLAS, cuSOLVER and other processes allocate too, so shapes of the past must not fill the device.
        if (idleBytes > idleLimit) {
            freeIdle();
        }
        CUdeviceptr block = new CUdeviceptr();
        int code = JCudaDriver.cuMemAlloc(block, bytes);
        if (code == CUresult.CUDA_ERROR_OUT_OF_MEMORY && idleBytes > 0) {
            freeIdle();
            code = JCudaDriver.cuMemAlloc(block, bytes);
        }
        ReturnCodes.driver("cuMemAlloc of " + bytes + " bytes", code);
        long address = Addresses.of(block);
        sizeByAddress.put(address, bytes);
        return address;
    }

    /** Returns the idle blocks to the driver. The context must be current. */
    void freeIdle() {
        free(idleBySize.values().stream().flatMap(Deque::stream).toList());
    }

    /** Frees every block, also those in use. The context must be current. */
    @Override
    public void close() {
        free(List.copyOf(sizeByAddress.keySet()));
    }

    private void free(List<Long> addresses) {
        idleBySize.clear();
        idleBytes = 0;
        if (addresses.isEmpty()) {
            return;
        }
        try (Cleanup cleanup = new Cleanup()) {
            for (long address : addresses) {
                sizeByAddress.remove(address);
                cleanup.add(() -> ReturnCodes.driver("cuMemFree", JCudaDriver.cuMemFree(Addresses.pointer(address))));
            }
            // Queued work may still use them.
            Device.await();
        }
    }
}
