package org.rankfit.internal.cuda;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import jcuda.Pointer;
import jcuda.driver.JCudaDriver;

/** Pinned host memory, for what a call reads or writes through a raw address. */
record HostPage(long address, ByteBuffer bytes, LongBuffer words) {
    static HostPage allocate(int size, Cleanup cleanup) {
        Pointer page = new Pointer();
        ReturnCodes.driver("cuMemAllocHost", JCudaDriver.cuMemAllocHost(page, size));
        cleanup.add(() -> ReturnCodes.driver("cuMemFreeHost", JCudaDriver.cuMemFreeHost(page)));
        ByteBuffer bytes = page.getByteBuffer(0, size).order(ByteOrder.nativeOrder());
        return new HostPage(Addresses.of(page), bytes, bytes.asLongBuffer());
    }
}
