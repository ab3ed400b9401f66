package org.rankfit.device;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Slowdowns;
import org.rankfit.internal.cuda.CudaEngine;
import org.rankfit.internal.seam.Effort;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Kernels;

/**
 * The {@code auto} backend where there is an NVIDIA driver. It is the host's engine, but for the jobs that a simple
 * model expects to end sooner on the GPUs. No CUDA library is loaded before such a job could come.
 *
 * <p>The rates are assumptions: nobody has timed the cuda backend. They err on the side of the CPU.
 */
final class AutoEngine implements Engine {
    /** Loading the libraries and opening a context. Every job is charged it, so that a choice depends on the job alone. */
    private static final double START_SECONDS = 1;

    private static final double BUS_NUMBERS_A_SECOND = 1e9;
    private static final double THREAD_DENSE_FLOPS = 3e10;
    private static final double THREAD_BATCHED_FLOPS = 1.5e10;
    private static final double PURE_JAVA_SLOWNESS = 10;

    /** The shares of a device's peak. Its batched kernels also do about three times the CPU's operations. */
    private static final double DENSE_SHARE = 0.5;

    private static final double BATCHED_SHARE = 0.05;

    private final Engine host;
    private @Nullable CudaEngine gpus;
    private boolean started;
    private boolean givenUp;

    AutoEngine(Engine host) {
        this.host = host;
    }

    @Override
    public Engine chosenFor(Effort effort) {
        double threads = host.workers() / (host.name().equals("ejml") ? PURE_JAVA_SLOWNESS : 1);
        double onHost = (effort.dense() / THREAD_DENSE_FLOPS + effort.batched() / THREAD_BATCHED_FLOPS) / threads;
        double toSpare = onHost - START_SECONDS - effort.moved() / BUS_NUMBERS_A_SECOND;
        return toSpare <= 0
                ? host
                : gpusWithAtLeast((effort.dense() / DENSE_SHARE + effort.batched() / BATCHED_SHARE) / toSpare);
    }

    /** The host if they are slower, or cannot be used. */
    private synchronized Engine gpusWithAtLeast(double flops) {
        try {
            if (!givenUp) {
                gpus = gpus != null ? gpus : CudaEngine.find(null);
                if (gpus.doubleFlops() >= flops) {
                    if (!started) {
                        gpus.start();
                        started = true;
                    }
                    return gpus;
                }
            }
        } catch (UnsupportedOperationException | LinkageError e) {
            givenUp = true;
            Slowdowns.log("auto leaves the GPU unused: " + e.getMessage());
        }
        return host;
    }

    @Override
    public String name() {
        return host.name();
    }

    @Override
    public String device() {
        return host.device();
    }

    @Override
    public List<String> notes() {
        return host.notes();
    }

    @Override
    public List<String> slowdowns(int order) {
        return host.slowdowns(order);
    }

    @Override
    public int workers() {
        return host.workers();
    }

    @Override
    public Engine sizedFor(double numbers) {
        return host.sizedFor(numbers);
    }

    @Override
    public int batchSize(int order, long doublesPerItem) {
        return host.batchSize(order, doublesPerItem);
    }

    @Override
    public Kernels open(int items, int order) {
        return host.open(items, order);
    }

    @Override
    public Kernels openForWorker(int worker, int items, int order) {
        return host.openForWorker(worker, items, order);
    }

    @Override
    public synchronized void close() {
        givenUp = true;
        try (host) {
            if (gpus != null) {
                gpus.close();
            }
        }
    }
}
