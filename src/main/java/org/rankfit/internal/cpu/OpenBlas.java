package org.rankfit.internal.cpu;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rankfit.internal.base.Futures;

/**
 * Loads our own copy of OpenBLAS, and admits callers to it. Its thread count rests at 1, so that many Java threads can
 * each work on an item. One large item raises it while no other call runs.
 */
final class OpenBlas {
    /** Threaded LAPACK keeps job tables on the stack, and overflows the JVM's default one. */
    private static final long THREADED_STACK_BYTES = 64L << 20;

    private static final Pattern MAX_THREADS = Pattern.compile("MAX_THREADS=(\\d+)");

    /** On a thread of its own, because an interrupt of the first caller would fail the unpacking for good. */
    private static final CompletableFuture<OpenBlas> LOADED = new CompletableFuture<>();

    private static boolean started;

    /** The library has two buffers for each thread that it is built for: one for that thread, and one for a caller. */
    private final int mostCallers;

    private final Semaphore callers;
    private volatile boolean exiting;

    private OpenBlas() throws IOException {
        NativeLibrary library = BlasFiles.open();
        Native.register(Blas.class, library);
        if (System.getenv("OPENBLAS_CORETYPE") == null) {
            BlasCore.correct(library);
        }
        Blas.openblas_set_num_threads(1);
        Matcher builtFor = MAX_THREADS.matcher(Blas.openblas_get_config());
        mostCallers = builtFor.find() ? Integer.parseInt(builtFor.group(1)) : 1;
        callers = new Semaphore(mostCallers);
        probe();
        if (Platform.isMac()) {
            Runtime.getRuntime().addShutdownHook(new Thread(this::endThreadedCalls, "rankfit-exit"));
        }
    }

    /** Throws {@link UnsupportedOperationException} with the cause and the cure if OpenBLAS cannot be used. */
    static OpenBlas get() {
        if (!LOADED.isDone()) {
            startLoading();
        }
        return Futures.await(LOADED);
    }

    private static synchronized void startLoading() {
        if (!started) {
            started = true;
            new Thread(OpenBlas::load, "rankfit-load").start();
        }
    }

    private static void load() {
        try {
            LOADED.complete(new OpenBlas());
        } catch (UnsupportedOperationException e) {
            LOADED.completeExceptionally(e);
        } catch (IOException | RuntimeException | Error e) {
            LOADED.completeExceptionally(new UnsupportedOperationException(BlasFailures.explain(e), e));
        }
    }

    /** Makes a real LAPACK call, as some builds of OpenBLAS lack LAPACK. */
    private static void probe() {
        NativeArray square = NativeArray.allocate(1).put(new double[] {4}, 0, 1);
        int info = Blas.LAPACKE_dpotrf_work(Blas.LAPACK_COL_MAJOR, (byte) 'L', 1, square, 1);
        double root = square.get(0);
        square.free();
        if (info != 0 || root != 2) {
            throw new UnsupportedOperationException("OpenBLAS gave a wrong Cholesky factor");
        }
    }

    /** Runs calls of OpenBLAS on up to {@code threads} threads, or on one if other calls are under way. */
    boolean run(int threads, BooleanSupplier calls) {
        boolean threaded = threads > 1 && callers.tryAcquire(mostCallers);
        if (!threaded) {
            callers.acquireUninterruptibly();
        }
        try {
            return (threaded && !exiting) ? runThreaded(threads, calls) : calls.getAsBoolean();
        } finally {
            callers.release(threaded ? mostCallers : 1);
        }
    }

    /**
     * The library's destructor can wait for ever during a threaded call. {@link Elf} removes it, and Windows ends the
     * threads before it runs. A signed library on macOS cannot be changed, so there the exit waits for the call.
     */
    private void endThreadedCalls() {
        exiting = true;
        callers.acquireUninterruptibly();
        callers.release();
    }

    private static boolean runThreaded(int threads, BooleanSupplier calls) {
        Blas.openblas_set_num_threads(threads);
        try {
            return Futures.await(CompletableFuture.supplyAsync(
                    calls::getAsBoolean, task -> new Thread(null, task, "rankfit-blas", THREADED_STACK_BYTES).start()));
        } finally {
            Blas.openblas_set_num_threads(1);
        }
    }
}
