package org.rankfit.internal.model;

import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.rankfit.internal.base.Binade;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.HostSvd;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;

/**
 * A = left · rightᵀ.
 *
 * @param left dy × k
 * @param right dx × k
 */
public record Factors(Dense left, Dense right) implements Coefficients {
    private static final int OVERSAMPLING = 8;

    /** What factors may leave out, as a share of the norm of the equilibrated matrix. */
    private static final double TOLERANCE = 1e-13;

    /** Whether factors of this rank save enough to be worth finding. */
    public static boolean isLow(int rank, int rows, int columns) {
        return 2 * (rank + OVERSAMPLING) <= Math.min(rows, columns);
    }

    /** The matrix and an identity. */
    public static Factors trivial(Dense a) {
        return a.rows() <= a.columns()
                ? new Factors(Dense.identity(a.rows()), a.transpose())
                : new Factors(a, Dense.identity(a.columns()));
    }

    /** Factorises a matrix of about this rank, taking the largest entries of its rows and columns for their units. */
    static Factors of(Workspace workspace, Dense matrix, int rank) {
        Batch sizes = workspace.share(matrix).map(Unary.ABS);
        Batch rowUnits = sizes.reduceRows(Reduction.MAX).map(Unary.BINADE);
        return of(matrix, rank, rowUnits, sizes.over(rowUnits).reduceColumns(Reduction.MAX));
    }

    /**
     * Factorises a matrix of about this rank, in O(d² rank) where that is low. Each row and column keeps its digits in
     * its own unit.
     */
    public static Factors of(Dense matrix, int rank, Batch rowSizes, Batch columnSizes) {
        int full = Math.min(matrix.rows(), matrix.columns());
        if (rank >= full) {
            return trivial(matrix);
        }
        Workspace workspace = rowSizes.workspace();
        Batch rowUnits = rowSizes.map(Unary.BINADE);
        Batch columnUnits = columnSizes.map(Unary.BINADE);
        Batch a = workspace.keeping(() -> workspace.share(matrix).over(rowUnits).over(columnUnits));
        Decompositions.Svd svd = svdOfRange(a, rank);
        double[] values = svd.values().download().get(0).values();
        double floor = TOLERANCE * Blocks.norm(values);
        int kept = Math.max(
                rank, (int) Arrays.stream(values).filter(value -> value > floor).count());
        if (kept == full) {
            return trivial(matrix);
        }
        Batch left = svd.u().times(svd.values().transpose()).times(rowUnits);
        Batch right = svd.v().times(columnUnits.transpose());
        return new Factors(firstColumns(left, kept), firstColumns(right, kept));
    }

    /** The SVD of Q Qᵀ A for a few random combinations Q of its columns, if that is A to rounding; else that of A. */
    private static Decompositions.Svd svdOfRange(Batch a, int rank) {
        if (isLow(rank, a.rows(), a.columns())) {
            Dense mix = new Dense(a.columns(), rank + OVERSAMPLING);
            Random random = new Random(0);
            Arrays.setAll(mix.values(), unused -> random.nextGaussian());
            Batch range = Decompositions.svd(a.dot(a.workspace().share(mix))).u();
            Batch inRange = range.transposeDot(a);
            Batch missed =
                    a.workspace().keeping(() -> a.minus(range.dot(inRange)).sumOfSquares());
            if (missed.downloadScalars()[0]
                    <= TOLERANCE * TOLERANCE * inRange.sumOfSquares().downloadScalars()[0]) {
                Decompositions.Svd small = Decompositions.svd(inRange);
                return new Decompositions.Svd(range.dot(small.u()), small.values(), small.v());
            }
        }
        return Decompositions.svd(a);
    }

    /** The first terms of the SVD. */
    static HostSvd leading(Batch a, int count) {
        Decompositions.Svd svd = Decompositions.svd(a);
        Dense values = firstColumns(svd.values().transpose(), count);
        if (!values.isFinite()) {
            throw new ArithmeticException("the singular values of a " + a + " matrix did not converge");
        }
        return new HostSvd(firstColumns(svd.u(), count), values, firstColumns(svd.v(), count));
    }

    private static Dense firstColumns(Batch matrix, int count) {
        return matrix.block(0, 0, matrix.rows(), count).download().get(0);
    }

    /** k. */
    public int width() {
        return left.columns();
    }

    @Override
    public int rows() {
        return left.rows();
    }

    @Override
    public int columns() {
        return right.rows();
    }

    @Override
    public Dense applyTo(Dense x) {
        return Blocks.productWithTranspose(Blocks.product(x, right), left);
    }

    @Override
    public UnaryOperator<Batch> on(Workspace workspace) {
        Batch in = workspace.share(right);
        Batch out = workspace.share(left);
        return x -> x.dot(in).dotTranspose(out);
    }

    @Override
    public Dense dense(HostBackend host) {
        try {
            Checks.elements("the coefficient matrix", rows(), columns());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    e.getMessage() + ". Work with its factors, which a model saved as .npz holds", e);
        }
        return host.run(2.0 * rows() * columns() * width(), workspace -> workspace
                .share(left)
                .dotTranspose(workspace.share(right))
                .download()
                .get(0));
    }

    @Override
    public Factors factors(HostBackend host, int rank) {
        return this;
    }

    /** With left = P S Qᵀ, A = P (right Q S)ᵀ. */
    @Override
    public HostSvd svd(HostBackend host, int rank) {
        if (rank == 0) {
            return new HostSvd(new Dense(rows(), 0), new Dense(1, 0), new Dense(columns(), 0));
        }
        return host.run(20.0 * (rows() + columns()) * width() * width(), workspace -> {
            double unit = Binade.of(left);
            Decompositions.Svd outer = Decompositions.svd(workspace.share(left).times(1 / unit));
            Batch turn = outer.v().times(outer.values().transpose());
            HostSvd inner = leading(workspace.share(right).dot(turn).times(unit), rank);
            Dense u = outer.u().dot(workspace.share(inner.v())).download().get(0);
            return new HostSvd(u, inner.values(), inner.u()).signedByLeft();
        });
    }
}
