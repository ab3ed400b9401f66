package org.rankfit.internal.summary;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.seam.GramSums;
import org.rankfit.internal.seam.Workspace;

/**
 * One worker's share of a data set, which it takes a block at a time.
 *
 * <p>Blocks join a {@link GramRun}. One that it refuses is taken back: the sums before it are settled into a triangular
 * factor, and it joins that by QR. If the block is ill-conditioned in itself, its factor is the basis of the next run.
 */
final class Share implements AutoCloseable {
    /** Each addition to the kept sums rounds, so a long file settles them now and then. */
    private static final int MOST_BLOCKS_IN_SUMS = 1024;

    /** Data that is refused even in a basis tends to be so again, and is tried ever more rarely. */
    private static final int LONGEST_PAUSE = 32;

    private final Supplier<Workspace> opener;
    private final int dx;
    private final boolean whole;
    private Moments settled;
    private @Nullable GramRun run;
    private @Nullable Basis basis;
    private @Nullable Workspace forQr;
    private int pause;
    private int pauseLeft;

    /** @param whole see {@link GramFactor#of} */
    Share(Supplier<Workspace> opener, int dx, int dy, boolean whole) {
        this.opener = opener;
        this.dx = dx;
        this.whole = whole;
        settled = Moments.empty(dx + dy);
    }

    /** Opens sums about this anchor. Those of shares with the same one can be added up. */
    void startAt(Dense anchor) {
        run = open(anchor);
    }

    private GramRun open(Dense anchor) {
        GramSums.Plan plan = new GramSums.Plan(dx, anchor.columns() - dx, anchor, whole || basis != null);
        return new GramRun(opener.get(), plan, basis);
    }

    /** Adds a block, which is free again on return. */
    void add(List<Chunk> block) {
        if (pauseLeft > 0) {
            pauseLeft--;
            Moments rows = Centring.centred(block);
            settled = triangular(settled.stackedOn(rows));
            return;
        }
        GramRun current = run != null ? run : open(Centring.anchor(block));
        run = current;
        if (current.accepts(block)) {
            pause = 0;
            if (current.blocks() == MOST_BLOCKS_IN_SUMS) {
                settle();
            }
            return;
        }
        boolean refusedAlone = current.isEmpty();
        if (refusedAlone && basis != null) {
            pauseLeft = pause;
            pause = Math.min(2 * pause + 1, LONGEST_PAUSE);
        }
        settle();
        Moments own = triangular(Centring.centred(block));
        merge(own);
        basis = refusedAlone ? Basis.of(own.factor()) : null;
    }

    /** Takes over all of another share. */
    void absorb(Share other) {
        if (run != null && other.run != null && run.canAbsorb(other.run)) {
            run.absorb(other.run);
            other.closeRun();
        }
        merge(other.finish());
    }

    Moments finish() {
        settle();
        return settled;
    }

    private void settle() {
        if (run != null && !run.isEmpty()) {
            Moments summed = run.moments();
            closeRun();
            merge(summed);
        }
        closeRun();
    }

    /** Takes moments with a triangular factor. */
    private void merge(Moments more) {
        if (more.count() > 0) {
            settled = settled.count() == 0 ? more : triangular(settled.stackedOn(more));
        }
    }

    private Moments triangular(Moments stacked) {
        if (forQr == null) {
            forQr = opener.get();
        }
        return stacked.triangular(forQr);
    }

    private void closeRun() {
        GramRun closing = run;
        run = null;
        if (closing != null) {
            closing.close();
        }
    }

    @Override
    public void close() {
        try {
            closeRun();
        } finally {
            if (forQr != null) {
                forQr.close();
            }
        }
    }
}
