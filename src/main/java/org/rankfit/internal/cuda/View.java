package org.rankfit.internal.cuda;

/** One matrix for each item, as the kernels' struct of the same name sees it. Steps count numbers. */
record View(long address, long itemStep, long rowStep, long columnStep) {
    /** Stands for an operand that is left out. */
    static final View NONE = new View(0, 0, 0, 0);

    static View rowMajor(long address, int rows, int columns) {
        return new View(address, (long) rows * columns, columns, 1);
    }

    static View columnMajor(long address, int rows, int columns) {
        return new View(address, (long) rows * columns, 1, rows);
    }

    /** The address of an item. */
    long item(int index) {
        return address + index * itemStep * Double.BYTES;
    }

    View transposed() {
        return new View(address, itemStep, columnStep, rowStep);
    }

    /** The same with its columns from last to first. */
    View reversed(int columns) {
        return new View(address + (columns - 1) * columnStep * Double.BYTES, itemStep, rowStep, -columnStep);
    }
}
