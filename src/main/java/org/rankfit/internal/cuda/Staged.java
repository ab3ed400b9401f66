package org.rankfit.internal.cuda;

import jcuda.Pointer;

/**
 * A finite, column-major copy of a batch for a library to overwrite, with the way back for its results.
 *
 * @param largest the address of each item's largest magnitude
 * @param statuses the address of the library's status for each item
 */
record Staged(Operation operation, View view, int rows, int columns, long largest, long statuses) {
    /** The copy is exact, or else {@code scaled} by a power of two that brings each item near 1. */
    static Staged of(Operation operation, View a, int rows, int columns, boolean scaled) {
        long largest = Reductions.largestMagnitudes(operation, a, rows, columns);
        long statuses = operation.statuses();
        View copy = operation.columnMajor(rows, columns);
        operation
                .launch(Kernel.STAGE)
                .with(a)
                .with(largest, statuses)
                .withFlag(scaled)
                .with(copy.address(), rows, columns)
                .over(operation.items() * copy.itemStep());
        return new Staged(operation, copy, rows, columns, largest, statuses);
    }

    Pointer item(int index) {
        return Addresses.pointer(view.item(index));
    }

    Pointer status(int index) {
        return Addresses.pointer(statuses + (long) index * Integer.BYTES);
    }

    /** Writes the square upper triangle of a result. */
    void writeTriangle(View from, View out) {
        write(from, false, true, out, columns, columns);
    }

    /** Writes the row of values of a scaled copy, at the original scale. */
    void writeValues(View from, View out) {
        write(from, true, false, out, 1, columns);
    }

    /** Writes vectors of this length, unless {@code out} is {@link View#NONE}. */
    void writeVectors(View from, int length, View out) {
        if (!out.equals(View.NONE)) {
            write(from, false, false, out, length, columns);
        }
    }

    private void write(View from, boolean scaled, boolean upper, View out, int height, int width) {
        operation
                .launch(Kernel.UNSTAGE)
                .with(from)
                .with(largest, statuses)
                .withFlag(scaled)
                .withFlag(upper)
                .with(out.address(), height, width)
                .over((long) operation.items() * height * width);
    }
}
