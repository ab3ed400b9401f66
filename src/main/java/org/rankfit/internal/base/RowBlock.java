package org.rankfit.internal.base;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive rows on their way between a file and a backend, row-major. Off the heap, a channel and BLAS can both use
 * them where they lie. A block shares its memory with its slices, and only absolute gets and puts touch it.
 */
public final class RowBlock {
    private static final int TILE = 512;

    private final int rows;
    private final int columns;
    private final DoubleBuffer values;
    private final @Nullable ByteBuffer bytes;

    private RowBlock(int rows, int columns, DoubleBuffer values, @Nullable ByteBuffer bytes) {
        this.rows = rows;
        this.columns = columns;
        this.values = values;
        this.bytes = bytes;
    }

    /** Shares the matrix's array. */
    public static RowBlock of(Dense matrix) {
        return new RowBlock(matrix.rows(), matrix.columns(), DoubleBuffer.wrap(matrix.values()), null);
    }

    /** Only the garbage collector frees this memory, so such blocks must be few and reused. */
    public static RowBlock offHeap(int rows, int columns) {
        return over(rows, columns, ByteBuffer.allocateDirect(Math.toIntExact((long) rows * columns * Double.BYTES)));
    }

    private static RowBlock over(int rows, int columns, ByteBuffer bytes) {
        return new RowBlock(rows, columns, bytes.order(ByteOrder.nativeOrder()).asDoubleBuffer(), bytes);
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    /** Exactly the block's numbers, from index 0. */
    public DoubleBuffer values() {
        return values;
    }

    /** A new view of the numbers' bytes, in the machine's order, or null on the heap. */
    public @Nullable ByteBuffer bytes() {
        return bytes == null ? null : bytes.duplicate().order(ByteOrder.nativeOrder());
    }

    public boolean isOffHeap() {
        return bytes != null;
    }

    public RowBlock slice(int firstRow, int height) {
        if (firstRow == 0 && height == rows) {
            return this;
        }
        int start = firstRow * columns;
        int length = height * columns;
        return bytes == null
                ? new RowBlock(height, columns, values.slice(start, length), null)
                : over(height, columns, bytes.slice(start * Double.BYTES, length * Double.BYTES));
    }

    public double get(int row, int column) {
        return values.get(row * columns + column);
    }

    /** Copies a row into the array, from {@code offset} on. */
    public void getRow(int row, double[] into, int offset) {
        values.get(row * columns, into, offset, columns);
    }

    /** Copies the array's first {@link #columns} numbers into a row. */
    public void setRow(int row, double[] from) {
        values.put(row * columns, from, 0, columns);
    }

    public boolean isFinite() {
        double[] tile = new double[Math.min(TILE, values.limit())];
        double[] zeros = new double[tile.length];
        for (int first = 0; first < values.limit(); first += TILE) {
            values.get(first, tile, 0, Math.min(TILE, values.limit() - first));
            addTimesZero(tile, zeros);
        }
        return Dense.isFinite(zeros, zeros.length);
    }

    /** Short and often called, so that the JIT soon vectorises it. It cannot do that with a test of each number. */
    private static void addTimesZero(double[] tile, double[] zeros) {
        for (int j = 0; j < tile.length; j++) {
            zeros[j] += 0 * tile[j];
        }
    }

    /** A copy. */
    public Dense toDense() {
        Dense copy = new Dense(rows, columns);
        values.get(0, copy.values());
        return copy;
    }
}
