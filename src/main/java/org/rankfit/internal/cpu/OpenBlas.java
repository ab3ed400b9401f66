package org.rankfit.internal.cpu;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BooleanSupplier;
import org.bytedeco.openblas.global.openblas;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.host.Threads;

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
            openblas.blas_set_num_threads(1);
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
        openblas.blas_set_num_threads(threads);
        try {
            return Threads.await(CompletableFuture.supplyAsync(
                    calls::getAsBoolean, task -> new Thread(null, task, "rankfit-blas", THREADED_STACK_BYTES).start()));
        } finally {
            openblas.blas_set_num_threads(1);
        }
    }
}
