package org.rankfit.internal.cuda;

/** Triangular solves: by solve.cu where an item fits in shared memory, and otherwise by cuBLAS. */
final class Triangles {
    private static final int GREATEST_ORDER = 64;

    /** More columns than this are worth spreading over the device, as cuBLAS does. */
    private static final int MOST_COLUMNS = 256;

    private static final int THREADS = 64;

    private Triangles() {}

    static long packed(int order) {
        return order * (order + 1L) / 2;
    }

    static boolean fitsSharedMemory(Hardware hardware, int order, int columns) {
        return order <= GREATEST_ORDER
                && columns <= MOST_COLUMNS
                && hardware.fitsSharedMemory(packed(order) + (long) order * THREADS);
    }

    static void solveByLibrary(
            Operation operation, Value r, boolean transposed, Value b, View out, int rows, int columns) {
        b.formula(operation).writeTo(operation, out, rows, columns);
        operation.blas().solve(operation, r.rowMajor(operation), transposed, out, rows, columns);
    }

    /**
     * A {@code b} of {@link View#NONE} is the identity.
     *
     * @param then what replaces each entry of the solution, which it finds in {@code out}
     */
    static void solveInSharedMemory(
            Operation operation, View r, boolean transposed, View b, Formula then, View out, int rows, int columns) {
        int threads = Launch.blockSize(Math.min(THREADS, columns));
        operation
                .launch(Kernel.SOLVE)
                .with(r)
                .withFlag(transposed)
                .with(b)
                .with(then)
                .with(out)
                .with(rows, columns)
                .start(operation.items(), threads, packed(rows) + (long) rows * threads);
    }
}
