package org.rankfit.internal.cpu;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Threads;
import org.rankfit.internal.host.Loops;
import org.rankfit.internal.host.RandomFill;
import org.rankfit.internal.host.ScalarLoops;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Kernels;

/** Chooses by size between one small matrix in each SIMD lane and OpenBLAS on one matrix at a time. */
public final class CpuEngine implements Engine {
    /** Above this order, a group of lanes outgrows the cache and OpenBLAS's blocking wins. */
    private static final int GREATEST_LANE_ORDER = 256;

    /** Lanes multiply an item's memory, so a group must stay small. */
    private static final long GREATEST_LANE_ITEM = 1 << 21;

    /** A batch of about this many numbers stays in a core's cache. */
    private static final long BATCH_DOUBLES = 1 << 16;

    /** With room to spare. A group of lanes cannot be halved, so the heap must hold one for every thread. */
    private static final int LIVE_MATRICES = 64;

    private static final int GREATEST_BATCH = 64;

    /** OpenBLAS finishes a smaller job before the JIT has compiled the SIMD kernels. Asking for lanes overrides this. */
    private static final double LEAST_SIMD_JOB =
            System.getProperty(SimdSupport.LANES_PROPERTY) == null ? 4000 * TYPICAL_ITEM : 0;

    private static final Loops PLAIN = new ScalarLoops(RandomFill::new);
    private static final Loops WITH_SIMD_NORMALS = new ScalarLoops(CpuEngine::randomFill);

    private final Threads threads;
    private final boolean largeJob;

    /** Throws {@link UnsupportedOperationException} with the reason if OpenBLAS cannot be used. */
    public CpuEngine(int threads) {
        this(new Threads(threads), true);
        OpenBlas.get();
    }

    private CpuEngine(Threads threads, boolean largeJob) {
        this.threads = threads;
        this.largeJob = largeJob;
    }

    @Override
    public Engine sizedFor(double numbers) {
        return new CpuEngine(threads, numbers >= LEAST_SIMD_JOB);
    }

    @Override
    public String name() {
        return "cpu";
    }

    @Override
    public String device() {
        Simd simd = simdFor(1);
        return "OpenBLAS" + (simd == null ? "" : " and " + simd.lanes() + " SIMD lanes") + ", " + threads;
    }

    @Override
    public List<String> notes() {
        return SimdSupport.HERE.simd() == null ? List.of(SimdSupport.HERE.missing()) : List.of();
    }

    @Override
    public List<String> slowdowns(int order) {
        return largeJob && order <= GREATEST_LANE_ORDER ? notes() : List.of();
    }

    @Override
    public int workers() {
        return threads.count();
    }

    @Override
    public int batchSize(int order, long doublesPerItem) {
        Simd simd = doublesPerItem <= GREATEST_LANE_ITEM ? simdFor(order) : null;
        int lanes = simd == null ? 1 : simd.lanes();
        long fitting = Math.min(GREATEST_BATCH, BATCH_DOUBLES / Math.max(1, doublesPerItem));
        return (int) Math.max(1, fitting / lanes) * lanes;
    }

    @Override
    public Kernels open(int items, int order) {
        return open(threads, items, items > 1 ? simdFor(order) : null);
    }

    @Override
    public Kernels openForWorker(int worker, int items, int order) {
        return open(Threads.CALLER_ONLY, items, simdFor(order));
    }

    private Kernels open(Threads team, int items, @Nullable Simd simd) {
        return simd != null
                ? simd.open(team, items)
                : new CpuKernels(largeJob ? WITH_SIMD_NORMALS : PLAIN, team, items);
    }

    private @Nullable Simd simdFor(int order) {
        Simd simd = largeJob && order <= GREATEST_LANE_ORDER ? SimdSupport.HERE.simd() : null;
        double bytesPerLane = (double) LIVE_MATRICES * order * order * Double.BYTES * threads.count();
        return simd != null
                        && bytesPerLane * simd.lanes()
                                <= (double) Runtime.getRuntime().maxMemory()
                ? simd
                : null;
    }

    private static RandomFill randomFill() {
        Simd simd = SimdSupport.HERE.simd();
        return simd == null ? new RandomFill() : new RandomFill(simd.normals());
    }

    @Override
    public void close() {
        threads.close();
    }
}
