package org.rankfit.internal.cpu;

import java.util.List;
import org.rankfit.internal.host.HostKernels;
import org.rankfit.internal.host.Loops;
import org.rankfit.internal.host.RandomFill;
import org.rankfit.internal.host.ScalarLoops;
import org.rankfit.internal.host.Threads;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Kernels;

/** OpenBLAS, with threads across the items of a batch or inside one large item. */
public final class CpuEngine implements Engine {
    private static final long BATCH_DOUBLES = 1 << 17;
    private static final Loops LOOPS = new ScalarLoops(RandomFill::new);

    private final Threads threads;

    /** Throws {@link UnsupportedOperationException} with the reason if OpenBLAS cannot be used. */
    public CpuEngine(int threads) {
        OpenBlas.require();
        this.threads = new Threads(threads);
    }

    @Override
    public String name() {
        return "cpu";
    }

    @Override
    public String device() {
        return "OpenBLAS, " + threads;
    }

    @Override
    public List<String> notes() {
        return List.of();
    }

    @Override
    public int workers() {
        return threads.count();
    }

    @Override
    public int batchSize(int order, long doublesPerItem) {
        return (int) Math.max(1, Math.min(32, BATCH_DOUBLES / Math.max(1, doublesPerItem)));
    }

    @Override
    public Kernels open(int items, int order) {
        return new HostKernels(
                new OpenBlasAlgebra(new BlasCalls(items == 1 ? threads.count() : 1)), LOOPS, threads, items);
    }

    @Override
    public Kernels openForWorker(int worker, int items, int order) {
        return new HostKernels(new OpenBlasAlgebra(new BlasCalls(1)), LOOPS, Threads.CALLER_ONLY, items);
    }

    @Override
    public void close() {
        threads.close();
    }
}
