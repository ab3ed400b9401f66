package org.rankfit.internal.cpu;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BooleanSupplier;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.openblas.presets.openblas_nolapack;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Futures;

/**
 * Loads OpenBLAS, and guards its thread count, which is process-wide. The count rests at 1, so that any number of Java
 * threads can each work on an item. One large item raises it while no other call runs.
 */
final class OpenBlas {
    /** Threaded LAPACK keeps job tables on the stack, and overflows the JVM's default one. */
    private static final long THREADED_STACK_BYTES = 64L << 20;

    private static final ReentrantReadWriteLock THREAD_COUNT = new ReentrantReadWriteLock();
    private static final @Nullable String FAILURE = probe();

    private OpenBlas() {}

    static void require() {
        if (FAILURE != null) {
            throw new UnsupportedOperationException(FAILURE);
        }
    }

    /** Makes a real LAPACK call, as some builds of OpenBLAS lack LAPACK. */
    private static @Nullable String probe() {
        try {
            double[] square = {4};
            int info = openblas.LAPACKE_dpotrf_work(openblas.LAPACK_COL_MAJOR, (byte) 'L', 1, square, 1);
            ThreadCount.set(1);
            return info == 0 && square[0] == 2 ? null : "OpenBLAS gave a wrong Cholesky factor";
        } catch (LinkageError | RuntimeException e) {
            return "OpenBLAS did not load on " + System.getProperty("os.name") + " " + System.getProperty("os.arch")
                    + ": " + e.toString().lines().findFirst().orElse("");
        }
    }

    /** Runs calls of OpenBLAS on up to {@code threads} threads, or on one if other calls are under way. */
    static boolean run(int threads, BooleanSupplier calls) {
        boolean threaded = threads > 1 && THREAD_COUNT.writeLock().tryLock();
        Lock lock = threaded ? THREAD_COUNT.writeLock() : THREAD_COUNT.readLock();
        if (!threaded) {
            lock.lock();
        }
        try {
            return threaded ? runThreaded(threads, calls) : calls.getAsBoolean();
        } finally {
            lock.unlock();
        }
    }

    private static boolean runThreaded(int threads, BooleanSupplier calls) {
        ThreadCount.set(threads);
        try {
            return Futures.await(CompletableFuture.supplyAsync(
                    calls::getAsBoolean, task -> new Thread(null, task, "rankfit-blas", THREADED_STACK_BYTES).start()));
        } finally {
            ThreadCount.set(1);
        }
    }

    /** The preset's own setter searches the class path at every call, which takes milliseconds. */
    private static final class ThreadCount extends openblas_nolapack.SetNumThreads {
        private static final ThreadCount FUNCTION = new ThreadCount();

        static {
            Pointer address = Loader.addressof("openblas_set_num_threads");
            if (address == null) {
                throw new UnsatisfiedLinkError("it has no openblas_set_num_threads");
            }
            FUNCTION.put(address);
        }

        static void set(int threads) {
            FUNCTION.call(threads);
        }
    }
}
