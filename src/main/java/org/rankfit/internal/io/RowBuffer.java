package org.rankfit.internal.io;

import java.util.Arrays;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;

/** Collects rows into a matrix. */
public final class RowBuffer {
    private final String name;
    private final int width;
    private double[] values = new double[0];
    private int rows;

    public RowBuffer(String name, int width) {
        this.name = name;
        this.width = width;
    }

    public void add(double[] row) {
        if (values.length - rows * width < width) {
            values = Arrays.copyOf(values, Checks.elements(name, rows + rows / 2 + 1L, width));
        }
        System.arraycopy(row, 0, values, rows++ * width, width);
    }

    public Dense toDense() {
        values = Arrays.copyOf(values, rows * width);
        return new Dense(rows, width, values);
    }
}
