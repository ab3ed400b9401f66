package org.rankfit.device;

import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Thresholding;
import org.rankfit.internal.seam.Unary;

/**
 * Matrices of one shape in device memory, owned by a {@link Scope}. Each operation works item by item, changes none of
 * its inputs, and returns new batches in the same scope.
 *
 * <p>A numerical failure belongs to its item: see {@link #statuses()}. Operands whose shapes, item counts or scopes do
 * not match throw {@link IllegalArgumentException}.
 *
 * <p>An operation entry by entry repeats an operand with one row or one column along that axis, as NumPy does. So a
 * 1 × 1 batch is a number for each item. Operations are queued on a GPU, and its errors may surface in a later one.
 */
public final class DeviceBatch {
    /** A column within this relative distance of the span of the others depends on them. */
    private static final double DEPENDENCE = 1e-13;

    private final Scope scope;
    private final Batch batch;
    private final Health health;

    /** An item with an entry that is not finite keeps the first failure of its sources, or else gets {@code failure}. */
    DeviceBatch(Scope scope, Batch batch, Status failure, DeviceBatch... sources) {
        this.scope = scope;
        this.batch = batch;
        health = new Health(
                batch,
                failure,
                Arrays.stream(sources).map(source -> source.health).toList());
    }

    /** {@return the number of matrices} */
    public int items() {
        return batch.workspace().items();
    }

    /** {@return the number of rows of each matrix} */
    public int rows() {
        return batch.rows();
    }

    /** {@return the number of columns of each matrix} */
    public int columns() {
        return batch.columns();
    }

    /** {@return the status of each item} */
    public List<Status> statuses() {
        scope.requireUsable();
        return health.statuses();
    }

    /** {@return a copy on the heap, in which every entry of a failed item is NaN} */
    public HostBatch download() {
        List<Dense> copies = usable().download();
        for (int i = 0; i < items(); i++) {
            if (!copies.get(i).isFinite()) {
                Arrays.fill(copies.get(i).values(), Double.NaN);
            }
        }
        return new HostBatch(copies);
    }

    /**
     * Multiplies these m × k matrices A by others.
     *
     * @param b k × n matrices
     * @return A B, m × n
     */
    public DeviceBatch times(DeviceBatch b) {
        return with(b, Batch::dot);
    }

    /**
     * Multiplies the transposes of these k × m matrices A by others. {@code x.transposeTimes(x)} is XᵀX.
     *
     * @param b k × n matrices
     * @return AᵀB, m × n
     */
    public DeviceBatch transposeTimes(DeviceBatch b) {
        return with(b, Batch::transposeDot);
    }

    /** {@return the transposes} */
    public DeviceBatch transpose() {
        return map(Batch::transpose);
    }

    /**
     * Returns a part of each matrix.
     *
     * @param firstRow from 0
     * @param firstColumn from 0
     * @param rows at least 1
     * @param columns at least 1
     * @return the rows × columns block that starts there
     */
    public DeviceBatch block(int firstRow, int firstColumn, int rows, int columns) {
        Checks.atLeast("rows", rows, 1);
        Checks.atLeast("columns", columns, 1);
        return result(failingWith(usable(), a -> a.block(firstRow, firstColumn, rows, columns)), Status.NOT_FINITE);
    }

    /**
     * Returns a number to combine with this batch.
     *
     * @param value any finite number
     * @return 1 × 1, with as many items as this batch and in its scope
     */
    public DeviceBatch constant(double value) {
        return scope.wrap(usable().workspace().scalar(value));
    }

    /**
     * Returns the same matrix for every item, such as the identity.
     *
     * @param matrix an array of rows, which is copied
     * @return as many items as this batch has, in its scope
     */
    public DeviceBatch constant(double[][] matrix) {
        return scope.wrap(
                usable().workspace().share(HostBatch.of(matrix).matrices().get(0)));
    }

    /**
     * Adds entry by entry.
     *
     * @param b the other operand
     * @return the sums
     */
    public DeviceBatch plus(DeviceBatch b) {
        return with(b, Batch::plus);
    }

    /**
     * Subtracts entry by entry.
     *
     * @param b the other operand
     * @return the differences
     */
    public DeviceBatch minus(DeviceBatch b) {
        return with(b, Batch::minus);
    }

    /**
     * Multiplies entry by entry.
     *
     * @param b the other operand
     * @return the products
     */
    public DeviceBatch timesEach(DeviceBatch b) {
        return with(b, Batch::times);
    }

    /**
     * Divides entry by entry.
     *
     * @param b the other operand
     * @return the quotients; an item with a zero divisor is {@link Status#NOT_FINITE}
     */
    public DeviceBatch dividedBy(DeviceBatch b) {
        return with(b, (a, divisor) -> a.over(finite(divisor)));
    }

    /**
     * Shifts every entry.
     *
     * @param value any finite number
     * @return the entries plus the value
     */
    public DeviceBatch plus(double value) {
        return map(a -> a.plus(value));
    }

    /**
     * Scales every entry.
     *
     * @param factor any finite number
     * @return the entries times the factor
     */
    public DeviceBatch times(double factor) {
        return map(a -> a.times(factor));
    }

    /**
     * Clips from above.
     *
     * @param limit any finite number
     * @return the smaller of each entry and the limit
     */
    public DeviceBatch min(double limit) {
        return map(a -> finite(a).min(limit));
    }

    /**
     * Clips from below.
     *
     * @param limit any finite number
     * @return the larger of each entry and the limit
     */
    public DeviceBatch max(double limit) {
        return map(a -> finite(a).max(limit));
    }

    /**
     * Compares every entry.
     *
     * @param limit any finite number
     * @return 1 where an entry is greater than the limit, and 0 elsewhere
     */
    public DeviceBatch above(double limit) {
        return map(a -> finite(a).above(limit));
    }

    /** {@return the magnitude of each entry} */
    public DeviceBatch abs() {
        return map(a -> a.map(Unary.ABS));
    }

    /** {@return the root of each entry; an item with a negative one is {@link Status#NOT_FINITE}} */
    public DeviceBatch sqrt() {
        return map(Batch::sqrt);
    }

    /** {@return the natural logarithm of each entry; an item with one that is not positive is {@link Status#NOT_FINITE}} */
    public DeviceBatch log() {
        return map(a -> a.map(Unary.LOG));
    }

    /** {@return e to the power of each entry} */
    public DeviceBatch exp() {
        return map(a -> finite(a).map(Unary.EXP));
    }

    /** {@return the sum of all entries, 1 × 1} */
    public DeviceBatch sum() {
        return map(Batch::sum);
    }

    /** {@return the sum of each row, as a column} */
    public DeviceBatch rowSums() {
        return map(a -> a.reduceRows(Reduction.SUM));
    }

    /** {@return the sum of each column, as a row} */
    public DeviceBatch columnSums() {
        return map(a -> a.reduceColumns(Reduction.SUM));
    }

    /** {@return the root of the sum of the squared entries, 1 × 1, with no overflow on the way} */
    public DeviceBatch frobeniusNorm() {
        return map(a -> {
            Batch scale = a.map(Unary.ABS).reduce(Reduction.MAX).map(Unary.BINADE);
            return a.over(scale).sumOfSquares().sqrt().times(scale);
        });
    }

    /** {@return the largest singular value, 1 × 1} */
    public DeviceBatch spectralNorm() {
        return map(Decompositions::spectralNorm);
    }

    /**
     * Drops the small singular values. This is faster than {@link #svd()} where few are kept.
     *
     * @param level 1 × 1
     * @return U diag(s) Vᵀ with zero for each s that is at most the level
     */
    public DeviceBatch thresholdSingularValues(DeviceBatch level) {
        return with(level, (a, floor) -> Thresholding.hard(a, finite(floor)));
    }

    /**
     * Shrinks all singular values: the proximal step of the nuclear norm.
     *
     * @param level 1 × 1; a negative one counts as 0
     * @return U diag(max(s − level, 0)) Vᵀ
     */
    public DeviceBatch softThresholdSingularValues(DeviceBatch level) {
        return with(level, (a, floor) -> Thresholding.soft(a, finite(floor)));
    }

    /**
     * Factorises these symmetric matrices A, of which the upper triangles are read.
     *
     * @return the upper triangular R with RᵀR = A; an item that has none is {@link Status#NOT_POSITIVE_DEFINITE}
     */
    public DeviceBatch cholesky() {
        return result(failingWith(usable(), Decompositions::cholesky), Status.NOT_POSITIVE_DEFINITE);
    }

    /**
     * Solves A X = B for these symmetric positive definite n × n matrices A.
     *
     * @param b n × k matrices
     * @return X, n × k; an item may be {@link Status#NOT_POSITIVE_DEFINITE} or {@link Status#SINGULAR}
     */
    public DeviceBatch solveByCholesky(DeviceBatch b) {
        Batch right = operand(b);
        DeviceBatch factor = cholesky();
        Batch r = requireIndependent(factor.batch, Math.sqrt(rows() * Math.ulp(1.0)));
        Batch solution = Decompositions.solve(r, Decompositions.solveTransposed(r, right));
        return new DeviceBatch(scope, solution, Status.SINGULAR, factor, b);
    }

    /**
     * Minimises ‖A X − B‖ by Householder QR, for these m × n matrices A with m ≥ n.
     *
     * @param b m × k matrices
     * @return X, n × k; an item whose A has dependent columns is {@link Status#SINGULAR}
     */
    public DeviceBatch solveByQr(DeviceBatch b) {
        Batch right = operand(b);
        if (rows() < columns() || b.rows() != rows()) {
            throw new IllegalArgumentException(
                    "a QR solve needs an A with no more columns than rows and a b with as many rows, but A is " + batch
                            + " and b is " + right);
        }
        Batch solution = batch.workspace().keeping(() -> {
            Batch factor = Decompositions.triangularize(batch.beside(right));
            Batch r = requireIndependent(factor.block(0, 0, columns(), columns()), DEPENDENCE);
            return Decompositions.solve(r, factor.block(0, columns(), columns(), b.columns()));
        });
        return new DeviceBatch(scope, solution, Status.SINGULAR, this, b);
    }

    /** {@return the eigenvalues and eigenvectors of these symmetric matrices, of which the upper triangles are read} */
    public SymmetricEigen symmetricEigen() {
        Decompositions.Eigen eigen = Decompositions.eigen(failingWith(usable(), DeviceBatch::symmetrized));
        return new SymmetricEigen(
                result(eigen.values(), Status.NOT_CONVERGED), result(eigen.vectors(), Status.NOT_CONVERGED));
    }

    /** {@return the thin singular value decompositions} */
    public Svd svd() {
        Decompositions.Svd svd = Decompositions.svd(usable());
        return new Svd(
                result(svd.u(), Status.NOT_CONVERGED),
                result(svd.values(), Status.NOT_CONVERGED),
                result(svd.v(), Status.NOT_CONVERGED));
    }

    /** Fails each item in which a column is within a relative {@code distance} of the span of the others. */
    private static Batch requireIndependent(Batch r, double distance) {
        Batch scaled = r.over(r.map(Unary.ABS).reduceColumns(Reduction.MAX));
        Batch inflation = Decompositions.invert(scaled)
                .reduceRows(Reduction.SUM_OF_SQUARES)
                .reduce(Reduction.MAX);
        return r.failUnless(inflation.above(1 / (distance * distance)).not());
    }

    private static Batch symmetrized(Batch a) {
        if (a.rows() != a.columns()) {
            throw new IllegalArgumentException("a symmetric matrix must be square, but is " + a);
        }
        Batch index = a.workspace().range(a.rows());
        return a.transpose().where(index.above(index.transpose()), a);
    }

    /** NaN in place of infinity, which the next function might turn into a number. */
    private static Batch finite(Batch a) {
        return a.plus(a.times(0));
    }

    /** For a function that does not read every entry. */
    private static Batch failingWith(Batch a, UnaryOperator<Batch> function) {
        return a.workspace().keeping(() -> function.apply(a).plus(Health.probe(a)));
    }

    private DeviceBatch map(UnaryOperator<Batch> function) {
        Batch a = usable();
        return result(a.workspace().keeping(() -> function.apply(a)), Status.NOT_FINITE);
    }

    private DeviceBatch with(DeviceBatch b, BinaryOperator<Batch> function) {
        Batch other = operand(b);
        Batch value = batch.workspace().keeping(() -> function.apply(batch, other));
        return new DeviceBatch(scope, value, Status.NOT_FINITE, this, b);
    }

    private DeviceBatch result(Batch value, Status failure) {
        return new DeviceBatch(scope, value, failure, this);
    }

    Scope scope() {
        return scope;
    }

    private Batch usable() {
        scope.requireUsable();
        return batch;
    }

    Batch operand(DeviceBatch b) {
        scope.requireUsable();
        b.scope.requireUsable();
        if (!b.scope.equals(scope)) {
            throw new IllegalArgumentException("b belongs to another scope");
        }
        if (b.items() != items()) {
            throw new IllegalArgumentException("b must have " + items() + " items, but has " + b.items());
        }
        return b.batch;
    }
}
