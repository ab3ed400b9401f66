package org.rankfit.internal.summary;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/**
 * Computes and merges {@link Moments}, by Cholesky where that is safe and by QR where it is not. It belongs to one
 * thread, and keeps its memory from call to call until it is closed; a later call takes new memory.
 */
public final class Summariser implements AutoCloseable {
    /** A larger set keeps a backend busy by itself, and is not copied whole. */
    private static final long GREATEST_BATCHED_SET = 1 << 20;

    private final Engine engine;
    private @Nullable Workspace workspace;
    private int order;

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
        BatchPass pass = new BatchPass(wholeScatter);
        return Groups.map(
                sets,
                // Sets are padded to the longest of their batch, so only those within a factor of two share one.
                rows -> List.of(
                        rows.regressors().columns(),
                        rows.width(),
                        rows.count() < rows.width() ? 0 : Integer.highestOneBit(rows.count())),
                this::batchSize,
                batch -> batch.size() == 1 ? List.of(alone(batch.get(0), wholeScatter)) : together(batch, pass));
    }

    public Moments merge(Moments a, Moments b) {
        if (a.count() == 0 || b.count() == 0) {
            return a.count() == 0 ? b : a;
        }
        Moments stacked = a.stackedOn(b);
        return stacked.factor().rows() < stacked.width() ? stacked : stacked.triangular(device(1, stacked.width()));
    }

    private int batchSize(Rows rows) {
        return rows.count() < rows.width() || (long) rows.count() * rows.width() > GREATEST_BATCHED_SET
                ? 1
                : Groups.batchSize(engine, rows.width(), rows.width() * (4L * rows.width() + rows.count()));
    }

    private Moments alone(Rows rows, boolean wholeScatter) {
        try (Intake intake = new Intake(engine, wholeScatter, 1, chunk -> {})) {
            intake.add(rows.asChunk());
            return intake.finish();
        }
    }

    private List<Moments> together(List<Rows> sets, BatchPass pass) {
        if (sets.get(0).count() < Intake.FEW_ROWS) {
            return byQr(sets);
        }
        List<@Nullable Moments> found = pass.run(device(sets.size(), sets.get(0).width()), sets);
        List<Rows> unsafe = new ArrayList<>();
        for (int i = 0; i < sets.size(); i++) {
            if (found.get(i) == null) {
                unsafe.add(sets.get(i));
            }
        }
        Iterator<Moments> redone = (unsafe.isEmpty() ? List.<Moments>of() : byQr(unsafe)).iterator();
        List<Moments> all = new ArrayList<>();
        for (Moments moments : found) {
            all.add(moments != null ? moments : redone.next());
        }
        return all;
    }

    private List<Moments> byQr(List<Rows> sets) {
        int width = sets.get(0).width();
        int longest = sets.stream().mapToInt(Rows::count).max().orElseThrow();
        List<Moments> centred = sets.stream()
                .map(rows -> Centring.centred(List.of(rows.asChunk())))
                .toList();
        List<Dense> padded = centred.stream()
                .map(Moments::factor)
                .map(rows ->
                        rows.rows() == longest ? rows : Blocks.stack(rows, new Dense(longest - rows.rows(), width)))
                .toList();
        Workspace device = device(sets.size(), width);
        List<Moments> all = new ArrayList<>();
        device.scoped(() -> {
            for (Dense factor :
                    Decompositions.triangularize(device.upload(padded)).download()) {
                all.add(centred.get(all.size()).withFactor(factor));
            }
        });
        return all;
    }

    private Workspace device(int items, int width) {
        if (workspace == null || workspace.items() != items || order != width) {
            close();
            order = width;
            workspace = Workspace.open(engine, items, width);
        }
        return workspace;
    }

    @Override
    public void close() {
        if (workspace != null) {
            workspace.close();
            workspace = null;
        }
    }
}
