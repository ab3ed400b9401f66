package org.rankfit.internal.io;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A JSON list of nothing but fractions, unboxed, as a model may have millions. */
final class Reals extends AbstractList<@Nullable Object> implements Serializable {
    private static final long serialVersionUID = 1;

    private double[] values = new double[8];
    private int size;

    void append(double value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, 2 * size);
        }
        values[size++] = value;
    }

    double[] toDoubles() {
        return Arrays.copyOf(values, size);
    }

    @Override
    public Object get(int index) {
        return values[Objects.checkIndex(index, size)];
    }

    @Override
    public int size() {
        return size;
    }
}
