package org.rankfit.internal.cuda;

import java.nio.ByteOrder;
import java.nio.LongBuffer;
import jcuda.Pointer;
import jcuda.driver.JCudaDriver;

/** Native host memory for what a call reads or writes through a raw address. Nothing in it outlives that call. */
record HostPage(long address, LongBuffer words) {
    private static final int BYTES = 4096;

    static HostPage allocate(Cleanup cleanup) {
        Pointer page = new Pointer();
        Status.driver("cuMemAllocHost", JCudaDriver.cuMemAllocHost(page, BYTES));
        cleanup.add(() -> Status.driver("cuMemFreeHost", JCudaDriver.cuMemFreeHost(page)));
        return new HostPage(
                Addresses.of(page),
                page.getByteBuffer(0, BYTES).order(ByteOrder.nativeOrder()).asLongBuffer());
    }
}
