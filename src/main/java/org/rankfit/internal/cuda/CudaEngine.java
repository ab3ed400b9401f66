package org.rankfit.internal.cuda;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Kernels;
import org.rankfit.internal.seam.Workspace;

/** One or all of a node's NVIDIA GPUs. Each but the first is opened when a worker first needs it. */
public final class CudaEngine implements Engine {
    /** A batch plans for this fraction of the free memory: the rest is for scratch, idle blocks and the libraries. */
    private static final int MEMORY_SHARE = 4;

    private final List<Hardware> hardware;
    private final Map<Integer, Device> opened = new HashMap<>();
    private final Cleanup cleanup = new Cleanup();
    private boolean closed;

    private CudaEngine(List<Hardware> hardware) {
        this.hardware = hardware;
    }

    /**
     * Opens the backend and proves it with a small computation.
     *
     * @param device the number of one GPU, or null for all of them
     * @throws UnsupportedOperationException with the reason and the cure in one line, if CUDA cannot be used
     */
    public static CudaEngine open(@Nullable Integer device) {
        CudaEngine engine = find(device);
        engine.start();
        return engine;
    }

    /** Throws as {@link #open} does where there is no driver. It loads no library. */
    public static void requireDriver() {
        Platform.current().requireDriver();
    }

    /** The first half of {@link #open}: it asks the driver for the devices, and opens none. */
    public static CudaEngine find(@Nullable Integer device) {
        requireDriver();
        Natives.load();
        try {
            return new CudaEngine(select(Hardware.discover(), device));
        } catch (IllegalStateException e) {
            throw didNotStart(e);
        }
    }

    /** The second half of {@link #open}. */
    public void start() {
        try {
            probe();
        } catch (IllegalStateException e) {
            throw didNotStart(e);
        }
    }

    private static UnsupportedOperationException didNotStart(IllegalStateException cause) {
        String reason = String.valueOf(cause.getMessage()).replaceAll("\\s+", " ");
        return new UnsupportedOperationException(
                "CUDA did not start: " + reason + "; check the GPU with nvidia-smi, or use the cpu backend", cause);
    }

    /** The peak rate in double precision of all its devices together. */
    public double doubleFlops() {
        return hardware.stream().mapToDouble(Hardware::doubleFlops).sum();
    }

    private static List<Hardware> select(List<Hardware> all, @Nullable Integer device) {
        if (device == null) {
            return all;
        }
        if (device < 0 || device >= all.size()) {
            throw new UnsupportedOperationException(
                    "there is no device cuda:" + device + "; choose from " + names(all));
        }
        return List.of(all.get(device));
    }

    /** Goes through NVRTC, a kernel, cuBLAS and a download. */
    private void probe() {
        try (Workspace workspace = Workspace.open(this, 1, 1)) {
            Batch column = workspace.range(2).plus(3);
            double square = column.gram().downloadScalars()[0];
            if (square != 25) {
                throw new IllegalStateException("the device computed 3 * 3 + 4 * 4 as " + square);
            }
        } catch (RuntimeException e) {
            throw cleanup.after(e);
        }
    }

    @Override
    public String name() {
        return "cuda";
    }

    @Override
    public String device() {
        return names(hardware);
    }

    private static String names(List<Hardware> devices) {
        return devices.stream().map(Hardware::toString).collect(Collectors.joining(", "));
    }

    @Override
    public int workers() {
        return hardware.size();
    }

    @Override
    public int batchSize(int order, long doublesPerItem) {
        long bytes = deviceOf(0).availableBytes();
        long fitting = bytes / MEMORY_SHARE / Double.BYTES / Math.max(1, doublesPerItem);
        return (int) Math.max(1, Math.min(Operation.MAX_CHUNK, fitting));
    }

    @Override
    public Kernels open(int items, int order) {
        return openForWorker(0, items, order);
    }

    @Override
    public Kernels openForWorker(int worker, int items, int order) {
        return new CudaKernels(deviceOf(worker % workers()), items);
    }

    private synchronized Device deviceOf(int worker) {
        if (closed) {
            throw new IllegalStateException("the backend is closed");
        }
        return opened.computeIfAbsent(worker, index -> {
            Device device = new Device(hardware.get(index));
            cleanup.add(device::close);
            return device;
        });
    }

    @Override
    public synchronized void close() {
        closed = true;
        cleanup.close();
    }
}
