package org.rankfit.internal.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Watch;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/** Gathers the chunks of one data set into blocks, and turns those into moments. A second block starts a {@link Crew}. */
final class Intake implements AutoCloseable {
    /** Below this, Cholesky saves next to nothing and may cost digits. A power of two, so no batch straddles it. */
    static final int FEW_ROWS = 32;

    /** The depth at which BLAS reaches its speed. */
    private static final int PANEL_ROWS = 256;

    private static final int USUAL_ROWS = 4096;
    private static final int CHUNK_NUMBERS = 1 << 17;
    private static final int BLOCK_NUMBERS = 1 << 20;

    private final Engine engine;
    private final boolean whole;
    private final int rivals;
    private final Consumer<Chunk> onFree;
    private List<Chunk> block = new ArrayList<>();
    private int rows;
    private @Nullable Crew crew;

    /**
     * Starts with no rows.
     *
     * @param whole see {@link GramFactor#of}
     * @param rivals see {@link Crew}
     * @param onFree may be given a chunk once its memory is free
     */
    Intake(Engine engine, boolean whole, int rivals, Consumer<Chunk> onFree) {
        this.engine = engine;
        this.whole = whole;
        this.rivals = rivals;
        this.onFree = onFree;
    }

    /** The rows of a chunk that stays in the cache between its reading and its product. */
    static int chunkRows(int width) {
        int panels = Math.min(USUAL_ROWS, CHUNK_NUMBERS / width) / PANEL_ROWS;
        return panels > 0 ? panels * PANEL_ROWS : Math.max(1, Math.min(PANEL_ROWS, BLOCK_NUMBERS / width));
    }

    /** A block must have full rank by itself, and is worth the O(width³) of a QR if it needs one. */
    private static int blockRows(int width) {
        return Math.max(2 * width, Math.min(USUAL_ROWS, BLOCK_NUMBERS / width));
    }

    /** The rows since the last block. */
    int rowsHeld() {
        return rows;
    }

    boolean isLong() {
        return crew != null;
    }

    /** Adds any number of rows, which must not change until they are free or the moments are taken. */
    void add(Chunk more) {
        int height = chunkRows(more.width());
        for (int first = 0; first < more.rows(); first += height) {
            Watch.reach((double) first / more.rows());
            if (rows >= blockRows(more.width())) {
                if (crew == null) {
                    crew = new Crew(engine, block, whole, rivals, done -> done.forEach(onFree));
                }
                crew.add(block);
                block = new ArrayList<>();
                rows = 0;
            }
            Chunk chunk = more.slice(first, Math.min(height, more.rows() - first));
            block.add(chunk);
            rows += chunk.rows();
        }
    }

    /** The moments of at least one row. Those of an entry that is not finite have such an offset. */
    Moments finish() {
        if (crew != null) {
            return crew.finish(block);
        }
        int width = block.get(0).width();
        int dx = block.get(0).x().columns();
        if (rows < width) {
            return Centring.centred(block);
        }
        if (rows < FEW_ROWS || rows == width) {
            try (Workspace device = Workspace.open(engine, 1, width)) {
                return Centring.centred(block).triangular(device);
            }
        }
        try (Share share = new Share(() -> Workspace.open(engine, 1, width), dx, width - dx, whole)) {
            share.add(block);
            return share.finish();
        }
    }

    @Override
    public void close() {
        if (crew != null) {
            crew.close();
        }
    }
}
