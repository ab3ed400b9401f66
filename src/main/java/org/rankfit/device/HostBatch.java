package org.rankfit.device;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;

/** Matrices of one shape on the Java heap. Immutable: arrays are copied on their way in and out. */
public final class HostBatch {
    private final List<Dense> items;

    HostBatch(List<Dense> items) {
        this.items = items;
    }

    /**
     * Returns a batch of these matrices.
     *
     * @param items at least one matrix, each an array of rows
     * @return a copy of them
     * @throws IllegalArgumentException if there is none, one is empty or ragged, or their shapes differ
     */
    public static HostBatch of(double[][]... items) {
        Checks.atLeast("the number of items", items.length, 1);
        List<Dense> copies = Arrays.stream(items).map(Dense::of).toList();
        Dense.requireOneShape(copies);
        Checks.atLeast("rows", copies.get(0).rows(), 1);
        Checks.atLeast("columns", copies.get(0).columns(), 1);
        return new HostBatch(copies);
    }

    /**
     * Returns a batch from one flat array, laid out as a NumPy array of the shape (items, rows, columns).
     *
     * @param items the number of matrices, at least 1
     * @param rows the rows of each, at least 1
     * @param columns the columns of each, at least 1
     * @param values matrix after matrix, each row after row
     * @return a copy of them
     * @throws IllegalArgumentException if a size is below 1, or the array has another length
     */
    public static HostBatch ofRowMajor(int items, int rows, int columns, double[] values) {
        return split(items, rows, columns, values.length, (from, to) -> Arrays.copyOfRange(values, from, to));
    }

    /**
     * The same as {@link #ofRowMajor(int, int, int, double[])} for numbers in single precision, which are widened exactly.
     *
     * @param items the number of matrices, at least 1
     * @param rows the rows of each, at least 1
     * @param columns the columns of each, at least 1
     * @param values matrix after matrix, each row after row
     * @return a copy of them
     * @throws IllegalArgumentException if a size is below 1, or the array has another length
     */
    public static HostBatch ofRowMajor(int items, int rows, int columns, float[] values) {
        return split(items, rows, columns, values.length, (from, to) -> {
            double[] wide = new double[to - from];
            Arrays.setAll(wide, i -> values[from + i]);
            return wide;
        });
    }

    private interface Range {
        double[] copy(int from, int to);
    }

    private static HostBatch split(int items, int rows, int columns, int length, Range range) {
        long size = (long) Checks.atLeast("rows", rows, 1) * Checks.atLeast("columns", columns, 1);
        if (size > length || Checks.atLeast("items", items, 1) * size != length) {
            throw new IllegalArgumentException("values must have items x rows x columns = " + items + " x " + rows
                    + " x " + columns + " numbers, but has " + length);
        }
        return new HostBatch(IntStream.range(0, items)
                .mapToObj(i -> new Dense(rows, columns, range.copy(i * (int) size, (i + 1) * (int) size)))
                .toList());
    }

    /** {@return the number of matrices} */
    public int items() {
        return items.size();
    }

    /** {@return the number of rows of each matrix} */
    public int rows() {
        return items.get(0).rows();
    }

    /** {@return the number of columns of each matrix} */
    public int columns() {
        return items.get(0).columns();
    }

    /**
     * Returns one entry.
     *
     * @param item the matrix, from 0
     * @param row its row, from 0
     * @param column its column, from 0
     * @return the entry
     * @throws IndexOutOfBoundsException if there is no such entry
     */
    public double get(int item, int row, int column) {
        return items.get(item).get(Objects.checkIndex(row, rows()), Objects.checkIndex(column, columns()));
    }

    /**
     * Returns one matrix.
     *
     * @param item its index, from 0
     * @return a copy of its entries, one array a row
     */
    public double[][] toArray(int item) {
        return items.get(item).toArray();
    }

    /**
     * Returns one matrix as a flat array.
     *
     * @param item its index, from 0
     * @return a copy of its entries, row after row
     */
    public double[] toRowMajor(int item) {
        return items.get(item).values().clone();
    }

    List<Dense> matrices() {
        return items;
    }
}
