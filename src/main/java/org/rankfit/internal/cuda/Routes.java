package org.rankfit.internal.cuda;

/** When a factorisation takes the libraries' routines for one matrix, with a call for each item. */
final class Routes {
    /** Up to this order, a batch makes as many calls whatever its number of items. */
    private static final int BATCHED_ORDER = 256;

    /** Up to this order, one block is enough even for a single matrix. */
    private static final int SMALL_ORDER = 64;

    /** Where PyTorch, too, turns to the batched Cholesky and solves. */
    private static final int LEAST_LARGE_BATCH = 8;

    private Routes() {}

    static boolean isOneLarge(int items, int order) {
        return items == 1 && order > SMALL_ORDER;
    }

    /** For eigenvalues and singular values. */
    static boolean iteratesEach(int items, int order) {
        return isOneLarge(items, order) || order > BATCHED_ORDER;
    }

    /** For Cholesky and triangular solves. */
    static boolean eliminatesEach(int items, int order) {
        return iteratesEach(items, order) && items < LEAST_LARGE_BATCH;
    }

    /** For QR. A sweep stacks a chunk of [X Y] under its triangle, and the batched routine is slow on a few tall items. */
    static boolean reflectsEach(int items, int rows, int columns) {
        return isOneLarge(items, rows)
                || columns > 2 * BATCHED_ORDER
                || (rows > 4 * BATCHED_ORDER && items < rows / 16);
    }
}
