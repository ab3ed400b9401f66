package org.rankfit.internal.cuda;

/** Cholesky, QR and symmetric eigenvalues of row-major items. */
final class Factorisations {
    /** Up to this order, no factorisation makes a call for each item. */
    static final int BATCHED_ORDER = 64;

    /** Wide enough for [X Y] well past {@link #BATCHED_ORDER}. The batched QR is meant for small matrices. */
    static final int BATCHED_QR_COLUMNS = 256;

    private Factorisations() {}

    static void cholesky(Operation operation, View a, int size, View out) {
        Staged lower = Staged.of(operation, a.transposed(), size, size, false);
        operation.solver().cholesky(operation, lower);
        lower.writeTriangle(lower.view().transposed(), out);
    }

    static void triangularize(Operation operation, View a, int rows, int columns, View out) {
        Staged staged = Staged.of(operation, a, rows, columns, false);
        if (columns > BATCHED_QR_COLUMNS || (operation.items() == 1 && rows > BATCHED_ORDER)) {
            operation.solver().triangularizeEach(operation, staged);
            staged.writeTriangle(staged.view(), out);
        } else {
            operation.blas().triangularize(operation, staged.view(), rows, columns);
            staged.withoutStatuses().writeTriangle(staged.view(), out);
        }
    }

    static void eigen(Operation operation, View a, int size, View values, View vectors) {
        Staged staged = Staged.of(operation, a.transposed(), size, size, true);
        View ascending = operation.columnMajor(1, size);
        if (size <= BATCHED_ORDER) {
            operation.solver().eigenBatched(operation, staged, ascending);
        } else {
            operation.solver().eigenEach(operation, staged, ascending);
        }
        staged.writeValues(ascending.reversed(size), values);
        staged.writeVectors(staged.view().reversed(size), size, vectors);
    }
}
