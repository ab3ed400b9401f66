package org.rankfit.io;

import java.util.Arrays;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Checks;

/** Collects rows into a matrix. */
final class RowBuffer {
    private final String name;
    private final int width;
    private double[] values = new double[0];
    private int rows;

    RowBuffer(String name, int width) {
        this.name = name;
        this.width = width;
    }

    void add(double[] row) {
        if (values.length - rows * width < width) {
            values = Arrays.copyOf(values, Checks.elements(name, rows + rows / 2 + 1L, width));
        }
        System.arraycopy(row, 0, values, rows++ * width, width);
    }

    Matrix toMatrix() {
        values = Arrays.copyOf(values, rows * width);
        return Matrix.ofRowMajor(rows, width, values);
    }
}
