package org.rankfit.internal.ejml;

import java.util.List;
import org.ejml.EjmlVersion;
import org.rankfit.internal.base.Threads;
import org.rankfit.internal.host.HostKernels;
import org.rankfit.internal.host.Loops;
import org.rankfit.internal.host.RandomFill;
import org.rankfit.internal.host.ScalarLoops;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Kernels;

/** EJML on one item at a time, with threads across the items. */
public final class EjmlEngine implements Engine {
    private static final long BATCH_DOUBLES = 1 << 17;
    private static final Loops LOOPS = new ScalarLoops(RandomFill::new);

    private final Threads threads;
    private final List<String> slowdowns;

    public EjmlEngine(int threads) {
        this(threads, List.of());
    }

    /** In place of a faster backend, for the reasons given. */
    public EjmlEngine(int threads, List<String> slowdowns) {
        this.threads = new Threads(threads);
        this.slowdowns = slowdowns;
    }

    @Override
    public String name() {
        return "ejml";
    }

    @Override
    public String device() {
        return "EJML " + EjmlVersion.VERSION + " in pure Java, " + threads;
    }

    @Override
    public List<String> slowdowns(int order) {
        return slowdowns;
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
        return new HostKernels(new EjmlAlgebra(), LOOPS, threads, items);
    }

    @Override
    public Kernels openForWorker(int worker, int items, int order) {
        return new HostKernels(new EjmlAlgebra(), LOOPS, Threads.CALLER_ONLY, items);
    }

    @Override
    public void close() {
        threads.close();
    }
}
