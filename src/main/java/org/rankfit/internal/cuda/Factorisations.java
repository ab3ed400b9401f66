package org.rankfit.internal.cuda;

/** Cholesky, QR and symmetric eigenvalues of row-major items. */
final class Factorisations {
    /** cuSOLVER's batched Jacobi is reported to slow sharply above this order. */
    private static final int LIBRARY_BATCH_ORDER = 32;

    private Factorisations() {}

    static void cholesky(Operation operation, View a, int size, View out) {
        Staged lower = Staged.of(operation, a.transposed(), size, size, false);
        if (Routes.eliminatesEach(operation.items(), size)) {
            operation.solver().choleskyEach(operation, lower);
        } else {
            operation.solver().choleskyBatched(operation, lower);
        }
        lower.writeTriangle(lower.view().transposed(), out);
    }

    static void triangularize(Operation operation, View a, int rows, int columns, View out) {
        Staged staged = Staged.of(operation, a, rows, columns, false);
        if (Routes.reflectsEach(operation.items(), rows, columns)) {
            operation.solver().triangularizeEach(operation, staged);
        } else {
            operation.blas().triangularize(operation, staged.view(), rows, columns);
        }
        staged.writeTriangle(staged.view(), out);
    }

    /** The vectors may be {@link View#NONE} where {@link Routes#iteratesEach}. */
    static void eigen(Operation operation, View a, int size, View values, View vectors) {
        boolean each = Routes.iteratesEach(operation.items(), size);
        if (!each && size > LIBRARY_BATCH_ORDER) {
            Tridiagonal.eigen(operation, a, size, values, vectors);
            return;
        }
        Staged staged = Staged.of(operation, a.transposed(), size, size, true);
        View ascending = operation.columnMajor(1, size);
        if (each) {
            operation.solver().eigenEach(operation, staged, ascending, !vectors.equals(View.NONE));
        } else {
            operation.solver().eigenBatched(operation, staged, ascending);
        }
        staged.writeValues(ascending.reversed(size), values);
        staged.writeVectors(staged.view().reversed(size), size, vectors);
    }
}
