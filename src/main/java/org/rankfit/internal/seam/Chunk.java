package org.rankfit.internal.seam;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.RowBlock;

/**
 * Some rows [x | y] on the host.
 *
 * @param weights a column of positive weights, or null for ones
 */
public record Chunk(RowBlock x, RowBlock y, @Nullable RowBlock weights) {
    public int rows() {
        return x.rows();
    }

    public int width() {
        return x.columns() + y.columns();
    }

    public double weight(int row) {
        return weights == null ? 1 : weights.get(row, 0);
    }

    public double get(int row, int column) {
        return column < x.columns() ? x.get(row, column) : y.get(row, column - x.columns());
    }

    /** Copies a row into the array, from {@code offset} on. */
    public void getRow(int row, double[] into, int offset) {
        x.getRow(row, into, offset);
        y.getRow(row, into, offset + x.columns());
    }

    public Chunk slice(int firstRow, int height) {
        return new Chunk(
                x.slice(firstRow, height),
                y.slice(firstRow, height),
                weights == null ? null : weights.slice(firstRow, height));
    }
}
