package org.rankfit.internal.rank;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.rank.Statistic.Side;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Decompositions.Eigen;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;

/** The scaled targets Z = P S Vᵀ on the device, and their weightings P w. Each part is computed on first use. */
final class Targets {
    /** A Cholesky factor with a smaller squared pivot, relative to the largest column, may hide a dependency. */
    private static final double LEAST_PIVOT = 1e-8;

    /** The least share of a target that is its own noise, if the odds of its correlations are to keep their digits. */
    private static final double LEAST_NOISE = 1e-6;

    private static final double GAP = 1e4;

    private final Batch explained;
    private final Batch residual;
    private final long dimension;
    private final double rounding;
    private final boolean triangular;
    private @Nullable Shape shape;
    private @Nullable Axes axes;

    /**
     * Columns with the same Z Zᵀ that are no more than the rows.
     *
     * @param factor the Cholesky factor of their Gram matrix, if it is safe to use
     */
    private record Shape(
            Batch explained,
            Batch residual,
            Batch gram,
            @Nullable Batch factor) {}

    /** P S, and S². */
    private record Axes(Batch explained, Batch residual, Weights variances) {}

    private Targets(Batch explained, Batch residual, long dimension, double rounding, boolean triangular) {
        this.triangular = triangular;
        this.explained = explained;
        this.residual = residual;
        this.dimension = dimension;
        this.rounding = rounding;
    }

    /** Scales each target to norm 1, and leaves out those that are all rounding error. */
    static Targets standardised(Workspace workspace, Observations data) {
        Dense known = data.rounding();
        if (known == null) {
            double resolution = Math.sqrt(Weights.RESOLUTION * data.targets());
            return new Targets(
                    workspace.share(data.explained()),
                    workspace.share(data.residual()),
                    data.freeRows(),
                    resolution,
                    false);
        }
        double[] errors = known.values();
        double[] inside = Blocks.columnNorms(data.explained());
        double[] outside = Blocks.columnNorms(data.residual());
        int[] kept = IntStream.range(0, errors.length)
                .filter(j -> Math.hypot(inside[j], outside[j]) > errors[j])
                .toArray();
        double[] norms = Arrays.stream(kept)
                .mapToDouble(j -> Math.hypot(inside[j], outside[j]))
                .toArray();
        double rounding = Blocks.norm(IntStream.range(0, kept.length)
                .mapToDouble(i -> errors[kept[i]] / norms[i])
                .toArray());
        return new Targets(
                scaled(workspace, data.explained(), kept, norms),
                scaled(workspace, data.residual(), kept, norms),
                data.freeRows(),
                rounding,
                kept.length == errors.length && isTriangle(data.residual()));
    }

    private static boolean isTriangle(Dense matrix) {
        boolean triangle = matrix.rows() == matrix.columns();
        for (int i = 0; triangle && i < matrix.rows(); i++) {
            for (int j = 0; j < i; j++) {
                triangle &= matrix.get(i, j) == 0;
            }
        }
        return triangle;
    }

    private static Batch scaled(Workspace workspace, Dense matrix, int[] columns, double[] norms) {
        Dense chosen = columns.length == matrix.columns() ? matrix : new Dense(matrix.rows(), columns.length);
        for (int i = 0; columns.length < matrix.columns() && i < matrix.rows(); i++) {
            for (int j = 0; j < columns.length; j++) {
                chosen.set(i, j, matrix.get(i, columns[j]));
            }
        }
        return workspace.keeping(() -> workspace.share(chosen).over(workspace.share(Blocks.row(norms))));
    }

    /** The same targets, each divided by its entry of this row. */
    Targets over(Batch scales) {
        return new Targets(explained.over(scales), residual.over(scales), dimension, rounding, triangular);
    }

    Batch explained() {
        return explained;
    }

    Batch residual() {
        return residual;
    }

    /** The norm of their rounding errors. */
    double rounding() {
        return rounding;
    }

    /**
     * The same canonical correlations as {@link #whitened} for less work, if the residual is a triangle that is safe to
     * divide by; else null.
     */
    @Nullable
    Side overResidual() {
        if (!triangular || residual.diagonal().square().reduce(Reduction.MIN).downloadScalars()[0] < LEAST_NOISE) {
            return null;
        }
        Batch quotient = workspace().keeping(() -> Decompositions.solveTransposed(residual, explained.transpose())
                .transpose());
        return new Side(quotient, null, true);
    }

    /** This many sums of the targets, each of which enters one of them with a fixed random sign. */
    Targets folded(int width) {
        return new Targets(folded(explained, width), folded(residual, width), dimension, rounding, false);
    }

    private Batch folded(Batch matrix, int width) {
        Workspace workspace = workspace();
        Batch sums = workspace.filled(matrix.rows(), width, 0);
        for (int first = 0; first < matrix.columns(); first += width) {
            int start = first;
            int count = Math.min(width, matrix.columns() - first);
            workspace.scoped(() -> {
                Batch signs = workspace
                        .draw(Distribution.UNIFORM, Rotations.SIGNS, workspace.scalar(start), 0, 1, count)
                        .above(0.5)
                        .times(2)
                        .plus(-1);
                sums.assign(
                        0,
                        0,
                        sums.block(0, 0, sums.rows(), count)
                                .plus(matrix.block(0, start, sums.rows(), count).times(signs)));
            });
        }
        return sums;
    }

    /** The number of dimensions that they span. */
    int rank() {
        return shape().factor != null ? explained.columns() : axes().variances.count();
    }

    /** Whether the dimensions that they span end at a clear gap, and do not fade into those too weak to count. */
    boolean endAtGap() {
        Weights variances = axes().variances;
        return variances.count() == 0
                || variances.values()[variances.count() - 1] > GAP * Weights.RESOLUTION * variances.largest();
    }

    /** All rows of the columns that {@link #unweighted} refers to. */
    Batch coordinates() {
        return shape().explained.onTopOf(shape().residual);
    }

    /** w = S, for principal components. */
    Side unweighted() {
        return new Side(shape().explained, shape().gram);
    }

    /** w = 1, for canonical correlations. */
    Side whitened() {
        Batch factor = shape().factor;
        return new Side(
                factor != null
                        ? workspace().keeping(() -> Decompositions.solveTransposed(factor, explained.transpose())
                                .transpose())
                        : axes().explained.over(row(axes().variances)),
                null);
    }

    /** w² is a ridge filter of S² that adds up to {@code total}. */
    Side partlyWhitened(double total) {
        Weights filter = axes().variances.filter(total);
        return new Side(axes().explained.times(row(filter).over(row(axes().variances))), diagonal(filter));
    }

    private Shape shape() {
        if (shape == null) {
            if (explained.columns() > Math.min(dimension, (long) explained.rows() + residual.rows())) {
                shape = new Shape(axes().explained, axes().residual, diagonal(axes().variances), null);
            } else {
                Batch gram = gram();
                Batch factor = Decompositions.cholesky(gram);
                Batch pivots = factor.diagonal().square().over(gram.diagonal().reduce(Reduction.MAX));
                boolean safe = pivots.reduce(Reduction.MIN).downloadScalars()[0] > LEAST_PIVOT;
                shape = new Shape(explained, residual, gram, safe ? factor : null);
            }
        }
        return shape;
    }

    private Batch gram() {
        return shape != null
                ? shape.gram
                : workspace().keeping(() -> explained.gram().plus(residual.gram()));
    }

    private Axes axes() {
        if (axes == null) {
            int q = explained.rows();
            Batch all = explained.onTopOf(residual);
            boolean wide = all.columns() > all.rows();
            Eigen eigen = Decompositions.eigen(wide ? all.dotTranspose(all) : gram());
            Weights variances = Weights.of(eigen.values().download().get(0).values(), dimension);
            int rank = variances.count();
            Batch vectors = eigen.vectors().block(0, 0, eigen.vectors().rows(), rank);
            Batch scores = wide ? vectors.times(row(variances)) : all.dot(vectors);
            axes = new Axes(scores.block(0, 0, q, rank), scores.block(q, 0, residual.rows(), rank), variances);
        }
        return axes;
    }

    /** Their square roots. */
    private Batch row(Weights weights) {
        return workspace().share(weights.roots(weights.count()).transpose());
    }

    private Batch diagonal(Weights weights) {
        return workspace().identity(weights.count()).times(row(weights).square());
    }

    private Workspace workspace() {
        return explained.workspace();
    }
}
