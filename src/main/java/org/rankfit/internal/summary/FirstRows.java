package org.rankfit.internal.summary;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Chunk;

/** A copy of a table's first rows, in which a fit looks for what their summary hides. */
public final class FirstRows {
    private static final int MOST_ROWS = 1000;
    private static final int MOST_NUMBERS = 1 << 18;

    private final List<double[]> regressors = new ArrayList<>();
    private final List<double[]> targets = new ArrayList<>();
    private boolean weighted;

    /** Those of rows in memory. */
    public static Rows of(Rows rows) {
        int count = Math.min(rows.count(), most(rows.width()));
        return new Rows(
                rows.regressors().block(0, 0, count, rows.regressors().columns()),
                rows.targets().block(0, 0, count, rows.targets().columns()));
    }

    void offer(Chunk chunk) {
        weighted |= chunk.weights() != null;
        int count = Math.min(chunk.rows(), most(chunk.x().columns() + chunk.y().columns()) - targets.size());
        if (count > 0 && !weighted) {
            Chunk first = chunk.slice(0, count);
            regressors.addAll(List.of(first.x().toDense().toArray()));
            targets.addAll(List.of(first.y().toDense().toArray()));
        }
    }

    /** Null if there are none, or if the rows have weights, which say that their noise differs. */
    @Nullable
    Rows rows() {
        return weighted || targets.isEmpty()
                ? null
                : new Rows(Dense.of(regressors.toArray(double[][]::new)), Dense.of(targets.toArray(double[][]::new)));
    }

    private static int most(int width) {
        return Math.min(MOST_ROWS, MOST_NUMBERS / width);
    }
}
