package org.rankfit.internal.seam;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The leading singular values and right singular vectors of each item. Several callers can share one.
 *
 * <p>Ask for no more than is needed. The cpu and cuda backends compute only the vectors that are kept, and work from
 * the Gram matrix, several times faster, on each item whose requested values are all above a thousandth of its largest.
 */
public final class Spectrum extends Workspace.Owned {
    private final Batch matrix;
    private final int size;
    private final Batch positions;
    private final Shortcuts.@Nullable PartialSvd partial;
    private final @Nullable Batch allValues;
    private final @Nullable Batch allVectors;

    private Spectrum(Batch matrix, boolean symmetric) {
        Workspace workspace = matrix.workspace();
        this.matrix = matrix;
        size = Math.min(matrix.rows(), matrix.columns());
        positions = workspace.range(size);
        Shortcuts shortcuts = matrix.kernels().shortcuts();
        partial = size == 0
                ? null
                : symmetric ? shortcuts.partialEigen(matrix.buffer()) : shortcuts.partialSvd(matrix.buffer());
        if (partial == null && symmetric) {
            Decompositions.Eigen eigen = Decompositions.eigen(matrix);
            allValues = eigen.values();
            allVectors = eigen.vectors();
        } else if (partial == null) {
            Batch vectors = workspace.allocate(matrix.columns(), size);
            allValues = workspace.create(
                    size, 1, out -> matrix.kernels().svd(matrix.buffer(), null, out, vectors.buffer()));
            allVectors = vectors;
        } else {
            allValues = null;
            allVectors = null;
        }
    }

    public static Spectrum of(Batch matrix) {
        return matrix.workspace().own(new Spectrum(matrix, false));
    }

    /** The eigenvalues and vectors of a positive semidefinite matrix. Its small values have only absolute accuracy. */
    public static Spectrum ofSymmetric(Batch matrix) {
        matrix.requireShape("a symmetric matrix", matrix.rows(), matrix.rows());
        return matrix.workspace().own(new Spectrum(matrix, true));
    }

    /** The number of singular values, min(rows, columns). */
    public int size() {
        return size;
    }

    /** The descending column of singular values, with zero for each that is at most the 1 × 1 floor. */
    public Batch valuesAbove(Batch floor) {
        return valuesAbove(floor, size);
    }

    /** The same, with zero also for all but the first {@code limit}. */
    public Batch valuesAbove(Batch floor, int limit) {
        Workspace workspace = matrix.workspace();
        return workspace.keeping(() -> {
            Batch values = partial == null
                    ? Objects.requireNonNull(allValues)
                    : workspace.create(
                            size, 1, out -> partial.values(floor.max(0).buffer(), limit, out));
            Batch kept = values.where(values.above(floor));
            return limit >= size ? kept : kept.times(workspace.scalar(limit).above(positions));
        });
    }

    /**
     * All singular values, each within about 1e-10 of the largest, if that takes no further factorisation. Otherwise they
     * are NaN for that item.
     */
    public Batch knownValues() {
        Workspace workspace = matrix.workspace();
        Shortcuts.PartialSvd source = partial;
        if (source == null) {
            return Objects.requireNonNull(allValues);
        }
        return workspace.create(size, 1, out -> {
            if (!source.knownValues(out)) {
                matrix.kernels().fill(Double.NaN, out);
            }
        });
    }

    /**
     * Returns the right singular vectors of the first {@code count} values as columns. The backend picks the number of
     * columns, from the largest count up to {@link #size()}; an item's columns past its own count are zero.
     *
     * @param count 1 × 1; at most the number of values that a call of {@code valuesAbove} has kept
     */
    public Batch rightVectors(Batch count) {
        Workspace workspace = matrix.workspace();
        return workspace.keeping(() -> {
            Batch vectors = partial == null
                    ? Objects.requireNonNull(allVectors)
                    : workspace.adopt(partial.rightVectors(count.buffer()));
            return vectors.times(
                    count.above(positions.block(0, 0, vectors.columns(), 1).transpose()));
        });
    }

    /** Returns a V Vᵀ, where V is the {@link #rightVectors} for this count. */
    public Batch project(Batch a, Batch count) {
        Workspace workspace = matrix.workspace();
        a.requireShape("a matrix to project", a.rows(), matrix.columns());
        Buffer direct = partial == null || a.isEmpty() ? null : partial.project(a.buffer(), count.buffer());
        if (direct != null) {
            return workspace.adopt(direct);
        }
        return workspace.keeping(() -> {
            Batch vectors = rightVectors(count);
            Batch product = a.dot(vectors).dotTranspose(vectors);
            // With no columns there is nothing to carry a failed item's NaN.
            return vectors.columns() > 0 ? product : product.plus(count.times(0));
        });
    }

    @Override
    void release() {
        if (partial != null) {
            partial.release();
        }
    }
}
