package org.rankfit.internal.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/**
 * Computes and merges {@link Moments}, by Cholesky where that is safe and by QR where it is not. It belongs to one
 * thread, and keeps its memory from call to call until it is closed; a later call takes new memory.
 */
public final class Summariser implements AutoCloseable {
    private static final int CHUNK_ROWS = 2048;

    /** Below this, Cholesky saves next to nothing and may cost digits. A power of two, so no batch straddles it. */
    private static final int FEW_ROWS = 32;

    private final Engine engine;
    private @Nullable Workspace workspace;
    private int order;
    private Pass pass = new Pass();

    private record Item(Rows rows, Centring left, Centring right) {
        Item(Rows rows) {
            this(rows, new Centring(rows, rows.regressors()), new Centring(rows, rows.targets()));
        }

        /** The pass over a short set that will form no Gram matrix. */
        void findMeans() {
            left.gather(0, new Dense(rows.count(), rows.regressors().columns()));
            right.gather(0, new Dense(rows.count(), rows.targets().columns()));
        }

        Dense centred(int first, int height) {
            Dense chunk = new Dense(height, rows.width());
            left.centre(first, chunk, 0);
            right.centre(first, chunk, rows.regressors().columns());
            return chunk;
        }

        Moments moments(Dense factor) {
            return new Moments(rows.count(), rows.totalWeight(), joined(Centring::anchor), offset(), factor);
        }

        Dense offset() {
            return joined(Centring::offset);
        }

        private Dense joined(Function<Centring, double[]> part) {
            return Blocks.row(DoubleStream.concat(Arrays.stream(part.apply(left)), Arrays.stream(part.apply(right)))
                    .toArray());
        }
    }

    public Summariser(Engine engine) {
        this.engine = engine;
    }

    /**
     * Summarises each set, which has at least one row. A set with an entry that is not finite gets such moments.
     *
     * @param wholeScatter false if the residuals' products with each other may be left out, which spares YᵀY. The
     *     residual block of the factor is then right only in its column norms
     */
    public List<Moments> summarise(List<Rows> sets, boolean wholeScatter) {
        return Groups.map(
                sets,
                // Sets are padded to the longest of their batch, so only those within a factor of two share one.
                rows -> List.of(
                        rows.regressors().columns(),
                        rows.width(),
                        rows.count() < rows.width() ? 0 : Integer.highestOneBit(rows.count())),
                rows -> Groups.batchSize(
                        engine, rows.width(), rows.width() * (4L * rows.width() + Math.min(rows.count(), CHUNK_ROWS))),
                batch -> batch.get(0).count() < batch.get(0).width()
                        ? batch.stream().map(Summariser::keepRows).toList()
                        : factorise(batch.stream().map(Item::new).toList(), wholeScatter));
    }

    public Moments merge(Moments a, Moments b) {
        if (a.count() == 0 || b.count() == 0) {
            return a.count() == 0 ? b : a;
        }
        Moments stacked = a.stackedOn(b);
        if (stacked.factor().rows() < stacked.width()) {
            return stacked;
        }
        return stacked.withFactor(
                onDevice(1, stacked.width(), device -> Decompositions.triangularize(device.share(stacked.factor())))
                        .get(0));
    }

    /** Fewer rows than columns are their own smallest factor. */
    private static Moments keepRows(Rows rows) {
        Item item = new Item(rows);
        item.findMeans();
        return item.moments(item.centred(0, rows.count()));
    }

    private List<Moments> factorise(List<Item> items, boolean wholeScatter) {
        int width = items.get(0).rows.width();
        if (longest(items) < FEW_ROWS) {
            items.forEach(Item::findMeans);
            Iterator<Dense> factors =
                    onDevice(items.size(), width, device -> byQr(device, items)).iterator();
            return items.stream().map(item -> item.moments(factors.next())).toList();
        }
        List<Dense> factors = onDevice(items.size(), width, device -> byCholesky(device, items, wholeScatter));
        boolean[] redo = new boolean[items.size()];
        List<Item> unsafe = new ArrayList<>();
        for (int i = 0; i < redo.length; i++) {
            Item item = items.get(i);
            boolean safe = factors.get(i).isFinite() && item.left.isAnchorClose() && item.right.isAnchorClose();
            redo[i] = !safe && item.offset().isFinite();
            if (redo[i]) {
                unsafe.add(item);
            }
        }
        Iterator<Dense> redone = (unsafe.isEmpty()
                        ? List.<Dense>of()
                        : onDevice(unsafe.size(), width, device -> byQr(device, unsafe)))
                .iterator();
        return IntStream.range(0, redo.length)
                .mapToObj(i -> items.get(i).moments(redo[i] ? redone.next() : factors.get(i)))
                .toList();
    }

    private Batch byCholesky(Workspace device, List<Item> items, boolean wholeScatter) {
        return scatter(device, items, wholeScatter)
                .without(
                        upload(device, items, item -> item.left.drift()),
                        upload(device, items, item -> item.right.drift()))
                .factor(upload(device, items, item -> item.right.scatterDiagonal()));
    }

    private Scatter scatter(Workspace device, List<Item> items, boolean whole) {
        Item first = items.get(0);
        if (items.size() == 1 && SplitPass.pays(engine, first.rows)) {
            return Scatter.upload(device, SplitPass.run(engine, first.left, first.right, first.rows.count(), whole));
        }
        int longest = longest(items);
        return pass.run(
                device,
                items.stream().map(Item::left).toList(),
                items.stream().map(Item::right).toList(),
                0,
                longest,
                Pass.chunkHeight(longest, CHUNK_ROWS),
                whole);
    }

    private static Batch byQr(Workspace device, List<Item> items) {
        int width = items.get(0).rows.width();
        int longest = longest(items);
        int height = Pass.chunkHeight(longest, Math.max(CHUNK_ROWS, 2 * width));
        Batch factor = device.filled(width, width, 0);
        for (int start = 0; start < longest; start += height) {
            int first = start;
            device.scoped(() -> {
                Batch chunk = upload(device, items, item -> item.centred(first, height));
                factor.assign(Decompositions.triangularize(first == 0 ? chunk : factor.onTopOf(chunk)));
            });
        }
        return factor;
    }

    private static int longest(List<Item> items) {
        return items.stream().mapToInt(item -> item.rows.count()).max().orElseThrow();
    }

    private static Batch upload(Workspace device, List<Item> items, Function<Item, Dense> part) {
        return device.upload(items.stream().map(part).toList());
    }

    private List<Dense> onDevice(int items, int width, Function<Workspace, Batch> work) {
        if (workspace == null || workspace.items() != items || order != width) {
            closeWorkspace();
            order = width;
            workspace = Workspace.open(engine, items, width);
        }
        Workspace device = workspace;
        List<Dense> results = new ArrayList<>();
        device.scoped(() -> results.addAll(work.apply(device).download()));
        return results;
    }

    private void closeWorkspace() {
        if (workspace != null) {
            workspace.close();
            workspace = null;
        }
    }

    @Override
    public void close() {
        closeWorkspace();
        pass = new Pass();
    }
}
