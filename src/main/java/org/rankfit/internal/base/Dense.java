package org.rankfit.internal.base;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A row-major matrix on the heap. It shares its array: the public types copy before they hand one in or out. */
public final class Dense implements Serializable {
    private static final long serialVersionUID = 1;

    /** A transposition reads this many rows side by side, which stay in the cache. */
    private static final int BAND_ROWS = 32;

    private final int rows;
    private final int columns;
    private final double[] values;

    public Dense(int rows, int columns) {
        this(rows, columns, new double[Checks.elements("a matrix", rows, columns)]);
    }

    public Dense(int rows, int columns, double[] values) {
        if (rows < 0 || columns < 0 || (long) rows * columns != values.length) {
            throw new IllegalArgumentException(
                    "values must hold " + rows + " x " + columns + " numbers, but holds " + values.length);
        }
        this.rows = rows;
        this.columns = columns;
        this.values = values;
    }

    /** Copies rows of equal length. */
    public static Dense of(double[][] rows) {
        Dense copy = new Dense(rows.length, rows.length == 0 ? 0 : rows[0].length);
        for (int i = 0; i < rows.length; i++) {
            if (rows[i].length != copy.columns) {
                throw new IllegalArgumentException("rows must have equal lengths, but row 0 has " + copy.columns
                        + " values and row " + i + " has " + rows[i].length);
            }
            System.arraycopy(rows[i], 0, copy.values, i * copy.columns, copy.columns);
        }
        return copy;
    }

    public static Dense identity(int size) {
        Dense identity = new Dense(size, size);
        for (int i = 0; i < size; i++) {
            identity.set(i, i, 1);
        }
        return identity;
    }

    public static void requireOneShape(List<Dense> items) {
        Dense first = items.get(0);
        for (int i = 1; i < items.size(); i++) {
            Dense item = items.get(i);
            if (item.rows != first.rows || item.columns != first.columns) {
                throw new IllegalArgumentException("item " + i + " must be " + first.rows + " x " + first.columns
                        + " like item 0, but is " + item.rows + " x " + item.columns);
            }
        }
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    /** The array itself, not a copy. */
    public double[] values() {
        return values;
    }

    public double get(int row, int column) {
        return values[row * columns + column];
    }

    public void set(int row, int column, double value) {
        values[row * columns + column] = value;
    }

    public double[] row(int row) {
        return Arrays.copyOfRange(values, row * columns, (row + 1) * columns);
    }

    public double[][] toArray() {
        double[][] copy = new double[rows][];
        Arrays.setAll(copy, this::row);
        return copy;
    }

    public Dense transpose() {
        double[] transposed = new double[values.length];
        for (int band = 0; band < rows; band += BAND_ROWS) {
            int end = Math.min(rows, band + BAND_ROWS);
            for (int j = 0; j < columns; j++) {
                for (int i = band; i < end; i++) {
                    transposed[j * rows + i] = values[i * columns + j];
                }
            }
        }
        return new Dense(columns, rows, transposed);
    }

    public Dense block(int firstRow, int firstColumn, int height, int width) {
        Dense block = new Dense(height, width);
        for (int i = 0; i < height; i++) {
            System.arraycopy(values, (firstRow + i) * columns + firstColumn, block.values, i * width, width);
        }
        return block;
    }

    public Dense copy() {
        return new Dense(rows, columns, values.clone());
    }

    public boolean isFinite() {
        return isFinite(values, values.length);
    }

    /** Whether the first {@code count} values are. */
    public static boolean isFinite(double[] values, int count) {
        for (int i = 0; i < count; i++) {
            if (!Double.isFinite(values[i])) {
                return false;
            }
        }
        return true;
    }
}
