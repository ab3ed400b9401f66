package org.rankfit.internal.summary;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;

/**
 * The first {@code count} rows of two matrices, side by side.
 *
 * @param weights a column of positive weights, or null for ones
 */
public record Rows(
        Dense regressors, Dense targets, @Nullable Dense weights, int count) {
    public static Rows of(Dense x, Dense y) {
        requireSameRows(x, y);
        return new Rows(x, y, null, x.rows());
    }

    public static void requireSameRows(Dense x, Dense y) {
        if (x.rows() != y.rows()) {
            throw new IllegalArgumentException(
                    "y must have " + Counts.of(x.rows(), "row") + " to match x, but has " + y.rows());
        }
    }

    /** Names the first entry that is NaN or infinite. */
    public static void requireFinite(String name, Dense matrix) {
        double[] values = matrix.values();
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw new IllegalArgumentException(name + " must be finite, but has " + values[i] + " in row "
                        + (i / matrix.columns() + 1) + ", column " + (i % matrix.columns() + 1));
            }
        }
    }

    public static void requireColumns(String name, int columns, int expected) {
        if (columns != expected) {
            throw new IllegalArgumentException(
                    name + " must have " + Counts.of(expected, "column") + ", but has " + columns);
        }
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
