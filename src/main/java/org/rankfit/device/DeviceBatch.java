package org.rankfit.device;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;

/**
 * Matrices of one shape in device memory, owned by a {@link Scope}. Each operation works item by item, changes none of
 * its inputs, and returns new batches in the same scope.
 *
 * <p>A numerical failure belongs to its item: see {@link #statuses()}. Operands whose shapes, item counts or scopes do
 * not match throw {@link IllegalArgumentException}.
 */
public final class DeviceBatch {
    /** A column within this relative distance of the span of the others depends on them. */
    private static final double DEPENDENCE = 1e-13;

    private final Scope scope;
    private final Batch batch;
    private final List<Status> statuses;

    /** Each item keeps its inherited failure, or gets {@code failure} if it has an entry that is not finite. */
    DeviceBatch(Scope scope, Batch batch, List<Status> inherited, Status failure) {
        this.scope = scope;
        this.batch = batch;
        double[] probes = batch.workspace().keeping(() -> batch.times(0).sum()).downloadScalars();
        List<Status> found = new ArrayList<>(inherited);
        for (int i = 0; i < probes.length; i++) {
            if (found.get(i) == Status.OK && Double.isNaN(probes[i])) {
                found.set(i, failure);
            }
        }
        statuses = List.copyOf(found);
    }

    /** {@return the number of matrices} */
    public int items() {
        return statuses.size();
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
        return statuses;
    }

    /** {@return a copy on the heap, in which every entry of a failed item is NaN} */
    public HostBatch download() {
        List<Dense> copies = usable().download();
        for (int i = 0; i < items(); i++) {
            if (statuses.get(i) != Status.OK) {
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
        return new DeviceBatch(scope, usable().dot(operand(b)), statusesWith(b), Status.NOT_FINITE);
    }

    /**
     * Multiplies the transposes of these k × m matrices A by others. {@code x.transposeTimes(x)} is XᵀX.
     *
     * @param b k × n matrices
     * @return AᵀB, m × n
     */
    public DeviceBatch transposeTimes(DeviceBatch b) {
        return new DeviceBatch(scope, usable().transposeDot(operand(b)), statusesWith(b), Status.NOT_FINITE);
    }

    /** {@return the transposes} */
    public DeviceBatch transpose() {
        return result(usable().transpose(), Status.NOT_FINITE);
    }

    /**
     * Factorises these symmetric matrices A, of which the upper triangles are read.
     *
     * @return the upper triangular R with RᵀR = A; an item that has none is {@link Status#NOT_POSITIVE_DEFINITE}
     */
    public DeviceBatch cholesky() {
        return result(Decompositions.cholesky(usable()), Status.NOT_POSITIVE_DEFINITE);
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
        return new DeviceBatch(scope, solution, factor.statusesWith(b), Status.SINGULAR);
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
        return new DeviceBatch(scope, solution, statusesWith(b), Status.SINGULAR);
    }

    /** {@return the eigenvalues and eigenvectors of these symmetric matrices, of which the upper triangles are read} */
    public SymmetricEigen symmetricEigen() {
        Decompositions.Eigen eigen = Decompositions.eigen(symmetrized(usable()));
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

    private DeviceBatch result(Batch value, Status failure) {
        return new DeviceBatch(scope, value, statuses, failure);
    }

    private List<Status> statusesWith(DeviceBatch other) {
        List<Status> merged = new ArrayList<>(statuses);
        for (int i = 0; i < items(); i++) {
            if (merged.get(i) == Status.OK) {
                merged.set(i, other.statuses.get(i));
            }
        }
        return merged;
    }

    private Batch usable() {
        scope.requireUsable();
        return batch;
    }

    private Batch operand(DeviceBatch b) {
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
