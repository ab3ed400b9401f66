package org.rankfit.internal.seam;

import org.jspecify.annotations.Nullable;

/**
 * The operations that a backend supplies, on batches with a fixed number of items. It belongs to one thread.
 *
 * <p>{@link Batch} checks shapes and allocates results, so an implementation does neither. No operand of a
 * computation is empty. Inputs are never changed, results are written whole, and no result aliases an input.
 *
 * <p>NaN is the status of a failed item. Arithmetic passes it on, and a factorisation fills an item's results with NaN
 * if its input is not finite or the method fails. No item ever affects another.
 */
public interface Kernels extends AutoCloseable {
    /**
     * Returns a buffer with undefined content; it may be empty.
     *
     * @throws DeviceMemoryException if there is no room
     */
    Buffer allocate(int rows, int columns);

    void release(Buffer buffer);

    /** Sets the items to row-major arrays: one for each item, or a single one that all items get. */
    void upload(double[][] items, Buffer out);

    /** Copies each item, row-major, into its array. */
    void download(Buffer from, double[][] items);

    void fill(double value, Buffer out);

    /** Copies a rows × columns grid of entries, and leaves the rest of the target as it is. */
    void copy(Window from, Window to, int rows, int columns);

    void map(Unary function, Buffer a, Buffer out);

    /** An operand with one row or one column is repeated along that axis. */
    void zip(Binary function, Buffer a, Buffer b, Buffer out);

    /** Reduces along each axis on which {@code out} has length 1. */
    void reduce(Reduction reduction, Buffer a, Buffer out);

    /** out = a b. Both operands are the same buffer in a Gram matrix. */
    void multiply(Operand a, Operand b, Buffer out);

    /** The upper triangular R with RᵀR = a and zeros below the diagonal, from the upper triangle of a. */
    void cholesky(Buffer a, Buffer out);

    /** Solves R out = b, or Rᵀ out = b, for a square upper triangular R. A zero pivot gives entries that are not finite. */
    void solve(Buffer r, boolean transposed, Buffer b, Buffer out);

    /** The R of a = QR for rows ≥ columns: square, with zeros below a diagonal of any signs. Any rank is fine. */
    void triangularize(Buffer a, Buffer out);

    /** Eigenvalues of a symmetric a as a descending column, and orthonormal eigenvectors as columns. */
    void eigen(Buffer a, Buffer values, Buffer vectors);

    /**
     * The thin SVD a = U diag(values) Vᵀ of any shape and rank, backward stable. With k = min(rows, columns), values is
     * a descending k × 1, and U and V, where asked for, have k orthonormal columns.
     */
    void svd(Buffer a, @Nullable Buffer u, Buffer values, @Nullable Buffer v);

    /**
     * Fills each item, row by row, with the numbers of its trial's stream from {@code first} on.
     *
     * @param trials each item's trial index, 1 × 1
     * @param first a multiple of 4
     */
    void draw(Distribution distribution, RandomStream stream, Buffer trials, long first, Buffer out);

    /**
     * Bartlett's factor T of a standard Wishart matrix TᵀT, with min(degrees, columns) rows. Below the diagonal it is
     * zero. The entries above it, row by row, are the stream's normals. T_ii² is χ² number i of the stream, with
     * degrees − i degrees of freedom.
     */
    void bartlett(RandomStream stream, Buffer trials, long degrees, Buffer out);

    /** Row t of out is (row t − 1 of out) · step + (row t of drive); the 1 × d start stands for row −1. */
    void propagate(Buffer step, Buffer start, Buffer drive, Buffer out);

    /** Faster ways to results that the operations above can also give. */
    default Shortcuts shortcuts() {
        return Shortcuts.NONE;
    }

    /** Called after every buffer is released. */
    @Override
    void close();

    /** Entry (i, j) of a window is entry offset + i·rowStep + j·columnStep of the row-major item. Steps are ≥ 0. */
    record Window(Buffer buffer, int offset, int rowStep, int columnStep) {
        /** Whether rows of this length follow each other without a gap. */
        public boolean isContiguous(int columns) {
            return columnStep == 1 && rowStep == columns;
        }
    }

    /** A factor of a product. {@code upper} promises that the buffer has zeros below its diagonal, and may be ignored. */
    record Operand(Buffer buffer, boolean transposed, boolean upper) {
        public Operand transpose() {
            return new Operand(buffer, !transposed, upper);
        }

        /** Whether its product with {@code other} is a Gram matrix. */
        public boolean isTransposeOf(Operand other) {
            return buffer.equals(other.buffer) && transposed != other.transposed;
        }

        public int rows() {
            return transposed ? buffer.columns() : buffer.rows();
        }

        public int columns() {
            return transposed ? buffer.rows() : buffer.columns();
        }
    }
}
