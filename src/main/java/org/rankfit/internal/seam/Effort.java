package org.rankfit.internal.seam;

/**
 * About how much work a job is, by the CPU's algorithms. It only needs to be right within a small factor.
 *
 * @param dense the operations in products and factorisations of large matrices
 * @param batched the operations on many small matrices, and in drawing random numbers
 * @param moved the numbers that come from the host
 */
public record Effort(double dense, double batched, double moved) {
    public static final Effort NONE = new Effort(0, 0, 0);

    /** Batches that stay on the device for so long that starting it does not count. */
    public static final Effort ENDLESS = new Effort(0, 1e18, 0);

    /** An estimator takes about this many times the cube of its order. */
    private static final double CUBES = 7;

    /** Above this order, a single matrix keeps a device busy. */
    private static final int LARGE_ORDER = 256;

    /** Adding up the products of these rows. */
    public static Effort ofRows(double rows, int width) {
        return new Effort(rows * width * Math.min(rows, width), 0, rows * width);
    }

    /** Running one estimator on a summary with these sides. */
    public static Effort ofEstimate(double dx, double dy) {
        double operations = CUBES * dx * dy * Math.max(dx, dy);
        return Math.max(dx, dy) > LARGE_ORDER ? new Effort(operations, 0, 0) : new Effort(0, operations, 0);
    }

    /** Fitting a data set. It counts the rows even if they are summed already, so that both stages choose alike. */
    public static Effort ofFit(double rows, int dx, int dy) {
        return ofRows(rows, dx + dy).plus(ofEstimate(Math.min(rows, dx), Math.min(rows, dy)));
    }

    public Effort plus(Effort other) {
        return new Effort(dense + other.dense, batched + other.batched, moved + other.moved);
    }

    public Effort times(double count) {
        return new Effort(count * dense, count * batched, count * moved);
    }
}
