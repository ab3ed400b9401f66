package org.rankfit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;

/**
 * An immutable dense matrix of doubles. In a data matrix, a row is a sample.
 *
 * <p>Every array that goes in or comes out is copied, so threads can share a matrix.
 *
 * <p>Its serialised form is for transport between JVMs with the same version of rankfit.
 */
public final class Matrix implements Serializable {
    private static final long serialVersionUID = 1;

    /** The entries. */
    private final Dense dense;

    Matrix(Dense dense) {
        this.dense = dense;
    }

    /**
     * Returns a matrix with these rows.
     *
     * @param rows the rows, all of one length
     * @return a copy of them
     * @throws IllegalArgumentException if the rows differ in length
     */
    public static Matrix of(double[][] rows) {
        return new Matrix(Dense.of(rows));
    }

    /**
     * Returns a matrix whose rows follow each other in {@code values}.
     *
     * @param rows the number of rows
     * @param columns the number of columns
     * @param values rows × columns entries
     * @return a copy of them
     * @throws IllegalArgumentException if {@code values} has another length
     */
    public static Matrix ofRowMajor(int rows, int columns, double[] values) {
        return new Matrix(new Dense(rows, columns, values.clone()));
    }

    /**
     * Converts from EJML.
     *
     * @param matrix the matrix to copy
     * @return a copy of it
     */
    public static Matrix fromEjml(DMatrixRMaj matrix) {
        return new Matrix(
                new Dense(matrix.numRows, matrix.numCols, Arrays.copyOf(matrix.data, matrix.getNumElements())));
    }

    /** {@return the number of rows} */
    public int rows() {
        return dense.rows();
    }

    /** {@return the number of columns} */
    public int columns() {
        return dense.columns();
    }

    /**
     * Returns one entry.
     *
     * @param row its row, from 0
     * @param column its column, from 0
     * @return the entry
     * @throws IndexOutOfBoundsException if there is no such entry
     */
    public double get(int row, int column) {
        return dense.get(Objects.checkIndex(row, rows()), Objects.checkIndex(column, columns()));
    }

    /** {@return a copy of the entries, one array a row} */
    public double[][] toArray() {
        return dense.toArray();
    }

    /** {@return a copy of the entries, row after row} */
    public double[] toRowMajor() {
        return dense.values().clone();
    }

    /** {@return a copy as an EJML matrix} */
    public DMatrixRMaj toEjml() {
        return DMatrixRMaj.wrap(rows(), columns(), toRowMajor());
    }

    /** {@return the transpose} */
    public Matrix transpose() {
        return new Matrix(dense.transpose());
    }

    Dense dense() {
        return dense;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Matrix that
                && rows() == that.rows()
                && columns() == that.columns()
                && Arrays.equals(dense.values(), that.dense.values());
    }

    @Override
    public int hashCode() {
        return 31 * columns() + Arrays.hashCode(dense.values());
    }

    /** {@return the shape, and the entries if there are at most 100} */
    @Override
    public String toString() {
        String shape = rows() + " x " + columns() + " matrix";
        return dense.values().length > 100 ? shape : shape + " " + Arrays.deepToString(toArray());
    }
}
