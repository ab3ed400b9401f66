package org.rankfit.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Threads;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;

/**
 * Products with a short, wide matrix Z, which reaches the device a panel of columns at a time and so is never held
 * twice. The engine's workers each take a share of the columns.
 */
record Panels(Engine engine, int rows, int columns, Source source) {
    /** A panel of about this many numbers stays in a core's cache. */
    private static final int PANEL_ENTRIES = 1 << 16;

    private static final int LEAST_WIDTH = 512;

    /** Writes the columns of Z from one on into the leading rows of a panel. Several threads call it at once. */
    @FunctionalInterface
    interface Source {
        void fill(int from, Dense panel);
    }

    /** One worker's columns. */
    private record Share(Workspace workspace, Source source, int rows, int from, int to) {
        /** Passes each panel with the index of its first column. */
        void forEach(int width, ObjIntConsumer<Batch> body) {
            Dense reused = new Dense(rows, Math.min(width, to - from));
            for (int start = from; start < to; start += width) {
                int first = start;
                Dense panel = to - first < reused.columns() ? new Dense(rows, to - first) : reused;
                source.fill(first, panel);
                workspace.scoped(() -> body.accept(workspace.share(panel), first));
            }
        }
    }

    /** Z diag(weights). */
    Panels times(double[] weights) {
        return new Panels(engine, rows, columns, (from, panel) -> {
            source.fill(from, panel);
            Blocks.scaleColumns(panel, Arrays.copyOfRange(weights, from, from + panel.columns()));
        });
    }

    /** Z on top of more rows. */
    Panels onTopOf(Dense lower) {
        return new Panels(engine, rows + lower.rows(), columns, (from, panel) -> {
            source.fill(from, panel);
            Blocks.put(panel, rows, 0, Blocks.columns(lower, from, panel.columns()));
        });
    }

    /** Z Zᵀ. */
    Dense gram() {
        return sum(rows, rows, (panel, first) -> panel.dotTranspose(panel));
    }

    /** Z x. */
    Dense dot(Dense x) {
        return sum(
                rows,
                x.columns(),
                (panel, first) -> panel.dot(panel.workspace().share(x.block(first, 0, panel.columns(), x.columns()))));
    }

    /** Zᵀ x. */
    Dense transposeDot(Dense x) {
        return mapColumns(x, x.columns(), Batch::transposeDot);
    }

    /** The squared norms of the columns of xᵀ Z. */
    double[] squaresAlong(Dense x) {
        if (2 * x.columns() <= rows) {
            return squaresOf(x.transpose(), false);
        }
        // A triangle with the same norms halves the work.
        try (Workspace workspace = Workspace.open(engine, 1, rows)) {
            return squaresOf(
                    Decompositions.triangularize(workspace.share(x.transpose()))
                            .download()
                            .get(0),
                    true);
        }
    }

    private double[] squaresOf(Dense left, boolean upper) {
        return mapColumns(left, 1, (panel, factor) -> (upper ? factor.asUpper() : factor)
                        .dot(panel)
                        .reduceColumns(Reduction.SUM_OF_SQUARES))
                .values();
    }

    /** The upper triangular R with RᵀR = Z Zᵀ, by QR, which unlike {@link #gram} keeps the weak directions. */
    Dense triangle() {
        List<Dense> parts = inShares(share -> {
            Batch triangle = share.workspace.filled(rows, rows, 0);
            share.forEach(
                    Math.max(width(), 4 * rows),
                    (panel, first) ->
                            triangle.assign(Decompositions.triangularize(triangle.onTopOf(panel.transpose()))));
            return triangle.download().get(0);
        });
        try (Workspace workspace = Workspace.open(engine, 1, rows)) {
            return Decompositions.triangularize(workspace.share(Blocks.stack(parts.toArray(Dense[]::new))))
                    .download()
                    .get(0);
        }
    }

    private Dense sum(int height, int length, BiFunction<Batch, Integer, Batch> term) {
        Dense total = new Dense(height, length);
        for (Dense part : inShares(share -> {
            Batch sum = share.workspace.filled(height, length, 0);
            share.forEach(width(), (panel, first) -> sum.assign(sum.plus(term.apply(panel, first))));
            return sum.download().get(0);
        })) {
            for (int i = 0; i < part.values().length; i++) {
                total.values()[i] += part.values()[i];
            }
        }
        return total;
    }

    /** A row of this length for each column of Z, from its panel and the operand. */
    private Dense mapColumns(Dense operand, int length, BiFunction<Batch, Batch, Batch> function) {
        Dense result = new Dense(columns, length);
        if (operand.values().length > 0) {
            inShares(share -> {
                Batch shared = share.workspace.share(operand);
                share.forEach(width(), (panel, first) -> {
                    double[] values =
                            function.apply(panel, shared).download().get(0).values();
                    System.arraycopy(values, 0, result.values(), first * length, values.length);
                });
                return result;
            });
        }
        return result;
    }

    private int width() {
        return Math.max(LEAST_WIDTH, PANEL_ENTRIES / Math.max(1, rows));
    }

    private List<Dense> inShares(Function<Share, Dense> work) {
        int count = Math.max(1, Math.min(engine.workers(), columns / Math.max(2 * width(), 4 * rows)));
        List<Dense> results = new ArrayList<>(Collections.nCopies(count, new Dense(0, 0)));
        try (Threads threads = new Threads(count)) {
            threads.forEach(count, Double.MAX_VALUE, worker -> {
                try (Workspace workspace = count == 1
                        ? Workspace.open(engine, 1, rows)
                        : Workspace.openForWorker(engine.forSmallJob(), worker, 1, rows)) {
                    int from = (int) ((long) columns * worker / count);
                    int to = (int) ((long) columns * (worker + 1) / count);
                    results.set(worker, work.apply(new Share(workspace, source, rows, from, to)));
                }
            });
        }
        return results;
    }
}
