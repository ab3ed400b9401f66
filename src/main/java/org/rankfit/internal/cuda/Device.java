package org.rankfit.internal.cuda;

import java.util.function.Consumer;
import jcuda.driver.CUcontext;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.DeviceMemoryException;

/**
 * An open GPU, in its primary context. Threads take turns to queue operations on the default stream, which runs them
 * in that order. Its parts may be used only inside {@link #run}.
 */
final class Device implements AutoCloseable {
    /** For a launch's parameters, which take at most this much, and for other calls' small results. */
    private static final int PAGE_BYTES = 4096;

    private final Hardware hardware;
    private final CUcontext context = new CUcontext();
    private final Cleanup cleanup = new Cleanup();
    private final HostPage page;
    private final MemoryPool pool;
    private final Modules modules;
    private final Cublas blas;
    private final Solver solver;
    private @Nullable Uploader uploader;
    private boolean closed;

    Device(Hardware hardware) {
        this.hardware = hardware;
        try {
            ReturnCodes.driver(
                    "cuDevicePrimaryCtxRetain", JCudaDriver.cuDevicePrimaryCtxRetain(context, hardware.handle()));
            cleanup.add(() -> ReturnCodes.driver(
                    "cuDevicePrimaryCtxRelease", JCudaDriver.cuDevicePrimaryCtxRelease(hardware.handle())));
            makeCurrent();
            page = HostPage.allocate(PAGE_BYTES, cleanup);
            modules = new Modules(hardware, cleanup);
            blas = new Cublas(page, cleanup);
            solver = new Solver(page, cleanup);
            pool = new MemoryPool(this::makeCurrent);
            cleanup.add(pool::close);
        } catch (RuntimeException e) {
            throw cleanup.after(e);
        }
    }

    /** Queues one operation, whose scratch memory returns to the pool afterwards. */
    synchronized void run(int items, Consumer<Operation> body) {
        requireOpen();
        try (Operation operation = new Operation(this, pool, items)) {
            body.accept(operation);
        } catch (DeviceMemoryException e) {
            // It may be a library that lacks room, and it cannot reach what lies idle in the pool.
            makeCurrent();
            pool.freeIdle();
            throw e;
        }
    }

    synchronized long allocate(long bytes) {
        return pool.take(bytes);
    }

    synchronized void release(long address) {
        pool.give(address);
    }

    synchronized long availableBytes() {
        return pool.availableBytes();
    }

    Launch launch(Kernel kernel) {
        return new Launch(kernel, modules.function(kernel), page);
    }

    Hardware hardware() {
        return hardware;
    }

    Cublas blas() {
        return blas;
    }

    Solver solver() {
        return solver;
    }

    /** Opened on first use, as pinning memory is slow and a sweep needs none. */
    Uploader uploader() {
        if (uploader == null) {
            uploader = new Uploader(pool);
            cleanup.add(uploader::close);
        }
        return uploader;
    }

    /** Waits for all that is queued in the current context. The failure of a running kernel surfaces here. */
    static void await() {
        ReturnCodes.driver("cuCtxSynchronize", JCudaDriver.cuCtxSynchronize());
    }

    /** Not remembered by thread, as other code in the process may switch contexts between two operations. */
    void makeCurrent() {
        requireOpen();
        ReturnCodes.driver("cuCtxSetCurrent", JCudaDriver.cuCtxSetCurrent(context));
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the backend is closed");
        }
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            try (cleanup) {
                makeCurrent();
                await();
            } finally {
                closed = true;
            }
        }
    }
}
