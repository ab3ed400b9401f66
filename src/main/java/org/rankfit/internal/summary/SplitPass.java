package org.rankfit.internal.summary;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Futures;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/** The pass over one tall data set, with a share of its rows for each worker, so that they share the copying too. */
final class SplitPass {
    private static final int CHUNK_ROWS = 1024;
    private static final int LEAST_SHARE_ROWS = 8192;

    private record Share(Centring left, Centring right, List<Dense> sums) {}

    private SplitPass() {}

    /** Each worker has sums of its own, which must stay small beside its rows. */
    static boolean pays(Engine engine, Rows rows) {
        return engine.workers() > 1 && rows.count() / engine.workers() >= Math.max(LEAST_SHARE_ROWS, 4L * rows.width());
    }

    static void run(Engine engine, Centring left, Centring right, int rows, Scatter scatter) {
        int shareRows = (rows - 1) / engine.workers() + 1;
        int height = Pass.chunkHeight(shareRows, CHUNK_ROWS);
        long stride = ((shareRows - 1) / height + 1) * (long) height;
        List<CompletableFuture<Share>> shares = IntStream.range(0, engine.workers())
                .mapToObj(worker -> CompletableFuture.supplyAsync(
                        () -> {
                            int from = (int) Math.min(rows, worker * stride);
                            int to = (int) Math.min(rows, from + stride);
                            return sum(engine, worker, left.fork(), right.fork(), from, to, height, scatter.isWhole());
                        },
                        task -> new Thread(task, "rankfit-summary").start()))
                .toList();
        Futures.await(CompletableFuture.allOf(shares.toArray(CompletableFuture<?>[]::new)));
        for (CompletableFuture<Share> done : shares) {
            Share share = done.join();
            left.join(share.left);
            right.join(share.right);
            scatter.add(share.sums);
        }
    }

    private static Share sum(
            Engine engine, int worker, Centring left, Centring right, int from, int to, int height, boolean whole) {
        try (Workspace device = Workspace.openForWorker(engine.sizedFor(0), worker, 1, left.width() + right.width())) {
            Scatter scatter = new Scatter(device, left.width(), right.width(), whole);
            new Pass().run(List.of(left), List.of(right), from, to, height, scatter);
            return new Share(left, right, scatter.download());
        }
    }
}
