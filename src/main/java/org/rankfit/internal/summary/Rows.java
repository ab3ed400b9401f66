package org.rankfit.internal.summary;

import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.seam.Chunk;

/** The rows of two matrices, side by side. */
public record Rows(Dense regressors, Dense targets) {
    public static Rows of(Dense x, Dense y) {
        Checks.sameRows(x, y);
        return new Rows(x, y);
    }

    public int count() {
        return regressors.rows();
    }

    public int width() {
        return regressors.columns() + targets.columns();
    }

    Chunk asChunk() {
        return new Chunk(RowBlock.of(regressors), RowBlock.of(targets), null);
    }
}
