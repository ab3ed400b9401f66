package org.rankfit.internal.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Relay;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/**
 * Deals the blocks of a long data set to a backend's workers, while the caller reads on. They take strict turns, so
 * the result does not depend on which of them is faster.
 */
final class Crew implements AutoCloseable {
    /** For the workers' blocks, sums and factorisations together. */
    private static final long MEMORY_BYTES =
            Math.min(320L << 20, Runtime.getRuntime().maxMemory() / 4);

    /** From this width on, a chunk is enough work for a backend to spread over its threads by itself. */
    private static final int LEAST_THREADED_WIDTH = 768;

    /** One reading thread feeds about one more worker for every so many columns. */
    private static final int COLUMNS_PER_WORKER = 32;

    private final List<Share> shares = new ArrayList<>();
    private final Relay<List<Chunk>> relay;
    private final Consumer<List<Chunk>> onFree;
    private final Dense anchor;
    private long dealt;

    /**
     * Starts no work yet.
     *
     * @param rivals the data sets that are filled at the same time, this one included, and so share the memory
     * @param onFree is given each block, on the caller's thread, once its memory is free
     */
    Crew(Engine engine, List<Chunk> first, boolean whole, int rivals, Consumer<List<Chunk>> onFree) {
        this.onFree = onFree;
        int width = first.get(0).width();
        int dx = first.get(0).x().columns();
        long fitting =
                MEMORY_BYTES / rivals / (Double.BYTES * (long) width * (2L * Centring.count(first) + 8L * width));
        int workers = workers(engine, width, Math.max(1, fitting));
        for (int i = 0; i < workers; i++) {
            int worker = i;
            shares.add(new Share(
                    () -> workers == 1
                            ? Workspace.open(engine, 1, width)
                            : Workspace.openForWorker(engine.forSmallJob(), worker, 1, width),
                    dx,
                    width - dx,
                    whole));
        }
        relay = new Relay<>(engine.workers() == 1 || (fitting == 0 && rivals > 1) ? 0 : workers);
        anchor = Centring.anchor(first);
    }

    private static int workers(Engine engine, int width, long fitting) {
        if (fitting < engine.workers() && width >= LEAST_THREADED_WIDTH) {
            return 1;
        }
        return (int) Math.min(Math.min(fitting, engine.workers()), 2 + width / COLUMNS_PER_WORKER);
    }

    /** Starts on a block, and waits only if the workers are behind. */
    void add(List<Chunk> block) {
        int worker = (int) (dealt % shares.size());
        boolean first = dealt++ < shares.size();
        relay.submit(worker, () -> {
            if (first) {
                shares.get(worker).startAt(anchor);
            }
            shares.get(worker).add(block);
            return block;
        });
        while (relay.isFull()) {
            onFree.accept(relay.take());
        }
    }

    /** The moments of all blocks, and of a last one that may be short or empty. */
    Moments finish(List<Chunk> last) {
        if (!last.isEmpty()) {
            if (dealt < shares.size()) {
                // Too few rows to stand alone, so they go to a worker that has others.
                relay.submit(0, () -> {
                    shares.get(0).add(last);
                    return last;
                });
            } else {
                add(last);
            }
        }
        while (!relay.isEmpty()) {
            relay.take();
        }
        for (Share other : shares.subList(1, shares.size())) {
            shares.get(0).absorb(other);
        }
        return shares.get(0).finish();
    }

    @Override
    public void close() {
        relay.close();
        shares.forEach(Share::close);
    }
}
