package org.rankfit.internal.summary;

import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.seam.Chunk;

/** The rows of a very wide table whose height is known. They are centred where they lie, and so are held only once. */
final class ShortTable {
    /** A narrower one is small, and {@link FirstRows} can use its rows. */
    private static final int LEAST_WIDTH = 1 << 14;

    private final Dense rows;
    private final int regressors;
    private int filled;

    private ShortTable(int height, Schema schema) {
        rows = new Dense(height, schema.width());
        regressors = schema.regressors();
    }

    /** Null for any other table, and for a height that only a damaged header would promise. */
    static @Nullable ShortTable expecting(long height, Schema schema) {
        long most = Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 2 / Double.BYTES);
        return schema.width() >= LEAST_WIDTH && height > 0 && height < schema.width() && height * schema.width() <= most
                ? new ShortTable((int) height, schema)
                : null;
    }

    boolean isFull() {
        return filled == rows.rows();
    }

    void add(double[] x, double[] y) {
        int start = filled++ * rows.columns();
        System.arraycopy(x, 0, rows.values(), start, x.length);
        System.arraycopy(y, 0, rows.values(), start + x.length, y.length);
    }

    /** Gives each row's x and y. */
    void forEach(BiConsumer<double[], double[]> body) {
        for (int i = 0; i < filled; i++) {
            body.accept(
                    rows.block(i, 0, 1, regressors).values(),
                    rows.block(i, regressors, 1, rows.columns() - regressors).values());
        }
    }

    /** No row may follow. */
    Moments finish() {
        if (filled == 0) {
            return Moments.empty(rows.columns());
        }
        Chunk all = new Chunk(RowBlock.of(rows).slice(0, filled), RowBlock.of(new Dense(filled, 0)), null);
        return Centring.centred(List.of(all), isFull() ? rows : new Dense(filled, rows.columns()));
    }
}
