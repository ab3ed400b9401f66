package org.rankfit.internal.summary;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;

/**
 * The first {@code count} rows of two matrices, side by side.
 *
 * @param weights a column of positive weights, or null for ones
 */
public record Rows(
        Dense regressors, Dense targets, @Nullable Dense weights, int count) {
    public static Rows of(Dense x, Dense y) {
        Checks.sameRows(x, y);
        return new Rows(x, y, null, x.rows());
    }

    int width() {
        return regressors.columns() + targets.columns();
    }

    double weight(int row) {
        return weights == null ? 1 : weights.values()[row];
    }

    double totalWeight() {
        double total = 0;
        for (int i = 0; i < count; i++) {
            total += weight(i);
        }
        return total;
    }
}
