package org.rankfit.internal.seam;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;

/** Factorisations and solves of each item of a batch. An item on which one fails gets NaN. */
public final class Decompositions {
    private Decompositions() {}

    /** a = U diag(values) Vᵀ, thin, with descending values in a column. */
    public record Svd(Batch u, Batch values, Batch v) {}

    /** a = V diag(values) Vᵀ, with descending values in a column. */
    public record Eigen(Batch values, Batch vectors) {}

    /** The upper triangular R with RᵀR = a. */
    public static Batch cholesky(Batch a) {
        a.requireShape("a matrix to factorise by Cholesky", a.rows(), a.rows());
        return a.workspace()
                .create(a.rows(), a.rows(), out -> a.kernels().cholesky(a.buffer(), out))
                .asUpper();
    }

    /** R⁻¹ b, for an upper triangular R. */
    public static Batch solve(Batch r, Batch b) {
        return solve(r, false, b);
    }

    /** R⁻ᵀ b, for an upper triangular R. */
    public static Batch solveTransposed(Batch r, Batch b) {
        return solve(r, true, b);
    }

    private static Batch solve(Batch r, boolean transposed, Batch b) {
        r.requireShape("a triangular factor", r.rows(), r.rows());
        b.requireShape("the right-hand side", r.rows(), b.columns());
        return r.workspace()
                .create(b.rows(), b.columns(), out -> r.kernels().solve(r.buffer(), transposed, b.buffer(), out));
    }

    /** R⁻¹, for an upper triangular R. */
    public static Batch invert(Batch r) {
        r.requireShape("a triangular factor", r.rows(), r.rows());
        Workspace workspace = r.workspace();
        Workspace.Writer inverse = out -> {
            if (!r.kernels().shortcuts().invert(r.buffer(), out)) {
                r.kernels()
                        .solve(r.buffer(), false, workspace.identity(r.rows()).buffer(), out);
            }
        };
        return workspace.create(r.rows(), r.rows(), inverse).asUpper();
    }

    /** See {@link Shortcuts#inverseNormBounds}; null if the backend has none. */
    public static @Nullable Batch inverseNormBounds(Batch r) {
        Batch bounds = r.workspace().allocate(1, 2);
        return r.kernels().shortcuts().inverseNormBounds(r.buffer(), bounds.buffer()) ? bounds : null;
    }

    /** The square upper triangular R with RᵀR = aᵀa, by QR, for any shape, rank and scale of the columns. */
    public static Batch triangularize(Batch a) {
        Workspace workspace = a.workspace();
        int size = a.columns();
        return workspace.keeping(() -> {
            Batch tall = a.rows() >= size ? a : a.onTopOf(workspace.filled(size - a.rows(), size, 0));
            // Exact scaling keeps the squares in a Householder norm within range.
            Batch scales = tall.map(Unary.ABS).reduceColumns(Reduction.MAX).map(Unary.BINADE);
            Batch scaled = tall.over(scales);
            return workspace
                    .create(size, size, out -> a.kernels().triangularize(scaled.buffer(), out))
                    .times(scales)
                    .asUpper();
        });
    }

    public static Eigen eigen(Batch symmetric) {
        int size = symmetric.rows();
        symmetric.requireShape("a symmetric matrix", size, size);
        Workspace workspace = symmetric.workspace();
        Batch values = workspace.allocate(size, 1);
        return new Eigen(values, workspace.create(size, size, out -> symmetric
                .kernels()
                .eigen(symmetric.buffer(), values.buffer(), out)));
    }

    /** See {@link Shortcuts#eigenpairs}. No kernel gives these, so the caller needs a way of its own for null. */
    public static Shortcuts.@Nullable Eigenpairs eigenpairs(Workspace workspace, Dense square, boolean vectors) {
        return workspace.kernels().shortcuts().eigenpairs(square, vectors);
    }

    public static Svd svd(Batch a) {
        int count = Math.min(a.rows(), a.columns());
        Batch u = a.workspace().allocate(a.rows(), count);
        Batch v = a.workspace().allocate(a.columns(), count);
        return new Svd(
                u, a.workspace().create(count, 1, out -> a.kernels().svd(a.buffer(), u.buffer(), out, v.buffer())), v);
    }

    /** All singular values, descending, as a column. */
    public static Batch singularValues(Batch a) {
        return a.workspace()
                .create(Math.min(a.rows(), a.columns()), 1, out -> a.kernels().svd(a.buffer(), null, out, null));
    }

    /** The largest singular value, 1 × 1; zero for an empty matrix. */
    public static Batch spectralNorm(Batch a) {
        Workspace workspace = a.workspace();
        if (a.isEmpty()) {
            return workspace.scalar(0);
        }
        return workspace.keeping(() -> {
            Batch norm = workspace.allocate(1, 1);
            return a.kernels().shortcuts().spectralNorm(a.operand(false), norm.buffer())
                    ? norm
                    : singularValues(a).block(0, 0, 1, 1);
        });
    }
}
