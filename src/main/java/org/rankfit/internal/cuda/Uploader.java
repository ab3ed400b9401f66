package org.rankfit.internal.cuda;

import static jcuda.driver.CUevent_flags.CU_EVENT_DISABLE_TIMING;
import static jcuda.driver.CUstream_flags.CU_STREAM_NON_BLOCKING;
import static org.rankfit.internal.cuda.Addresses.pointer;

import java.nio.DoubleBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import jcuda.driver.CUevent;
import jcuda.driver.CUstream;
import jcuda.driver.JCudaDriver;

/**
 * Sends numbers up through two pinned buffers in turn, on a stream of its own. So the host fills one buffer while the
 * other crosses the bus, and the default stream works on what came before.
 */
final class Uploader implements AutoCloseable {
    /** The capacity of a buffer. */
    static final int DOUBLES = 1 << 19;

    private record Slot(HostPage host, long device, CUevent copied, CUevent consumed) {}

    private final Cleanup cleanup = new Cleanup();
    private final CUstream stream = new CUstream();
    private final List<Slot> slots;
    private int turn;

    Uploader(MemoryPool pool) {
        try {
            ReturnCodes.driver("cuStreamCreate", JCudaDriver.cuStreamCreate(stream, CU_STREAM_NON_BLOCKING));
            cleanup.add(() -> ReturnCodes.driver("cuStreamDestroy", JCudaDriver.cuStreamDestroy(stream)));
            slots = List.of(slot(pool), slot(pool));
            // Queued work may still use the memory that the pool gave.
            Device.await();
        } catch (RuntimeException e) {
            throw cleanup.after(e);
        }
    }

    private Slot slot(MemoryPool pool) {
        long device = pool.take((long) DOUBLES * Double.BYTES);
        cleanup.add(() -> pool.give(device));
        return new Slot(HostPage.allocate(DOUBLES * Double.BYTES, cleanup), device, event(), event());
    }

    private CUevent event() {
        CUevent event = new CUevent();
        ReturnCodes.driver("cuEventCreate", JCudaDriver.cuEventCreate(event, CU_EVENT_DISABLE_TIMING));
        cleanup.add(() -> ReturnCodes.driver("cuEventDestroy", JCudaDriver.cuEventDestroy(event)));
        return event;
    }

    /**
     * Sends one buffer.
     *
     * @param fill puts the numbers, up to the position that it leaves
     * @param use queues, on the default stream, all that reads them at the address that it is given
     */
    void send(Consumer<DoubleBuffer> fill, LongConsumer use) {
        turn = 1 - turn;
        Slot slot = slots.get(turn);
        ReturnCodes.driver("cuEventSynchronize", JCudaDriver.cuEventSynchronize(slot.copied));
        DoubleBuffer pinned = slot.host.bytes().asDoubleBuffer();
        fill.accept(pinned);
        ReturnCodes.driver("cuStreamWaitEvent", JCudaDriver.cuStreamWaitEvent(stream, slot.consumed, 0));
        long bytes = (long) pinned.position() * Double.BYTES;
        ReturnCodes.driver(
                "cuMemcpyHtoDAsync",
                JCudaDriver.cuMemcpyHtoDAsync(pointer(slot.device), pointer(slot.host.address()), bytes, stream));
        ReturnCodes.driver("cuEventRecord", JCudaDriver.cuEventRecord(slot.copied, stream));
        ReturnCodes.driver("cuStreamWaitEvent", JCudaDriver.cuStreamWaitEvent(null, slot.copied, 0));
        use.accept(slot.device);
        ReturnCodes.driver("cuEventRecord", JCudaDriver.cuEventRecord(slot.consumed, null));
    }

    /** All copies must have ended. */
    @Override
    public void close() {
        cleanup.close();
    }
}
