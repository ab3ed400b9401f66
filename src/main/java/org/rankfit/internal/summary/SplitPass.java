package org.rankfit.internal.summary;

import java.util.List;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Threads;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/** The pass over one tall data set, with a share of its rows for each worker, so that they share the copying too. */
final class SplitPass {
    /** Deep enough for BLAS to reach its speed, and small enough to stay in the cache between its copies. */
    private static final int CHUNK_ROWS = 256;

    private static final int LEAST_SHARE_ROWS = 8192;

    private record Share(Centring left, Centring right, List<Dense> sums) {}

    private SplitPass() {}

    /** Each worker has sums of its own, which must stay small beside its rows. */
    static boolean pays(Engine engine, Rows rows) {
        return engine.workers() > 1 && rows.count() / engine.workers() >= Math.max(LEAST_SHARE_ROWS, 4L * rows.width());
    }

    /** Returns the scatter as {@link Scatter#download} does. */
    static List<Dense> run(Engine engine, Centring left, Centring right, int rows, boolean whole) {
        int shareRows = (rows - 1) / engine.workers() + 1;
        int height = Pass.chunkHeight(shareRows, CHUNK_ROWS);
        long stride = ((shareRows - 1) / height + 1) * (long) height;
        Share[] shares = new Share[engine.workers()];
        try (Threads threads = new Threads(shares.length)) {
            threads.forEach(shares.length, Double.POSITIVE_INFINITY, worker -> {
                int from = (int) Math.min(rows, worker * stride);
                int to = (int) Math.min(rows, from + stride);
                shares[worker] = sum(engine, worker, left.fork(), right.fork(), from, to, height, whole);
            });
        }
        List<Dense> total = shares[0].sums;
        for (int worker = 0; worker < shares.length; worker++) {
            Share share = shares[worker];
            left.join(share.left);
            right.join(share.right);
            for (int i = 0; worker > 0 && i < total.size(); i++) {
                CommonOps_DDRM.addEquals(Blocks.view(total.get(i)), Blocks.view(share.sums.get(i)));
            }
        }
        return total;
    }

    private static Share sum(
            Engine engine, int worker, Centring left, Centring right, int from, int to, int height, boolean whole) {
        try (Workspace device =
                Workspace.openForWorker(engine.forSmallJob(), worker, 1, left.width() + right.width())) {
            Scatter scatter = new Pass().run(device, List.of(left), List.of(right), from, to, height, whole);
            return new Share(left, right, scatter.download());
        }
    }
}
