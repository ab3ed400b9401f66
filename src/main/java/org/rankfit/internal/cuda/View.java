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

    /** Whether each item of this shape is row-major, with no gaps. */
    boolean isRowMajor(int rows, int columns) {
        return (rows == 1 || rowStep == columns) && (columns == 1 || columnStep == 1);
    }

    /** The same for items of this shape, with an axis of length 1 repeated. */
    View repeating(int rows, int columns) {
        return new View(address, itemStep, rows == 1 ? 0 : rowStep, columns == 1 ? 0 : columnStep);
    }

    /** A grid within row-major items. */
    View window(long offset, long newRowStep, long newColumnStep) {
        return new View(address + offset * Double.BYTES, itemStep, newRowStep, newColumnStep);
    }

    View transposed() {
        return new View(address, itemStep, columnStep, rowStep);
    }

    /** The same with its columns from last to first. */
    View reversed(int columns) {
        return new View(address + (columns - 1) * columnStep * Double.BYTES, itemStep, rowStep, -columnStep);
    }
}
