package org.rankfit.internal.cuda;

/** The thin SVD of items with rows ≥ columns, by the method that suits their size. U and V may be {@link View#NONE}. */
record TallSvd(Operation operation, View a, int rows, int columns, View u, View values, View v) {
    /** The limit of cuSOLVER's batched SVD. */
    private static final int LIBRARY_BATCH_ORDER = 32;

    /** The threads for one pair of columns, as in jacobi.cu. */
    private static final int TEAM = 8;

    /** Takes any shape. A square item with only V wanted is transposed too, as Jacobi gets U at no cost. */
    static TallSvd of(Operation operation, View a, int rows, int columns, View u, View values, View v) {
        return rows < columns || (rows == columns && u.equals(View.NONE))
                ? new TallSvd(operation, a.transposed(), columns, rows, v, values, u)
                : new TallSvd(operation, a, rows, columns, u, values, v);
    }

    void run() {
        if (rows <= LIBRARY_BATCH_ORDER) {
            byBatchedLibrary();
        } else if (isLarge() && !operation.fitsSharedMemory(jacobiDoubles())) {
            oneAtATime();
        } else {
            byJacobi(0);
        }
    }

    private boolean isLarge() {
        return Routes.isOneLarge(operation.items(), rows) || Routes.iteratesEach(operation.items(), columns);
    }

    /** Items on which the library fails, or whose vectors it leaves incomplete, are redone with no word to the host. */
    private void byBatchedLibrary() {
        Staged staged = Staged.of(operation, a, rows, columns, true);
        View left = operation.columnMajor(rows, rows);
        View singular = operation.columnMajor(1, columns);
        View right = operation.columnMajor(columns, columns);
        operation.solver().svdBatched(operation, staged, wanted(u) || wanted(v), left, singular, right);
        if (wanted(u)) {
            flagSkewed(left, rows, staged);
        }
        if (wanted(v)) {
            flagSkewed(right, columns, staged);
        }
        write(staged, left, singular, right);
        byJacobi(staged.statuses());
    }

    private void flagSkewed(View vectors, int length, Staged staged) {
        operation
                .launch(Kernel.FLAG_SKEWED)
                .with(vectors)
                .with(staged.statuses(), length, columns)
                .start(operation.items(), (long) columns * columns, 0);
    }

    private void oneAtATime() {
        Staged staged = Staged.of(operation, a, rows, columns, true);
        View left = wanted(u) ? operation.columnMajor(rows, columns) : View.NONE;
        View singular = operation.columnMajor(1, columns);
        View rightTransposed = wanted(v) ? operation.columnMajor(columns, columns) : View.NONE;
        operation.solver().svdEach(operation, staged, left, singular, rightTransposed);
        write(staged, left, singular, rightTransposed.transposed());
    }

    private void write(Staged staged, View left, View singular, View right) {
        staged.writeVectors(left, rows, u);
        staged.writeValues(singular, values);
        staged.writeVectors(right, columns, v);
    }

    /** Decomposes the items whose status is not 0, or all where {@code statuses} is 0. */
    void byJacobi(long statuses) {
        boolean shared = operation.fitsSharedMemory(jacobiDoubles());
        long areas = shared ? 0 : operation.doubles(operation.items() * jacobiDoubles());
        long threads = (columns + 1L) / 2 * TEAM;
        Launch launch = operation
                .launch(shared ? Kernel.JACOBI_SHARED : Kernel.JACOBI_GLOBAL)
                .with(a)
                .with(rows, columns)
                .with(u)
                .with(values.address())
                .with(v)
                .with(statuses, jacobiStride());
        if (shared) {
            launch.start(operation.items(), threads, jacobiDoubles());
        } else {
            launch.with(areas).start(operation.items(), threads, 0);
        }
    }

    /** The height of a column with V below it, rounded up to 8 modulo 16 against bank conflicts. */
    private long jacobiStride() {
        long height = (long) rows + (wanted(v) ? columns : 0);
        return (height + TEAM - 1) / (2 * TEAM) * (2 * TEAM) + TEAM;
    }

    private long jacobiDoubles() {
        return columns * (jacobiStride() + 2);
    }

    private static boolean wanted(View vectors) {
        return !vectors.equals(View.NONE);
    }
}
