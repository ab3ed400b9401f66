package org.rankfit.internal.rank;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;

/**
 * The targets Z = [explained; residual] in an orthonormal basis of the rows, whose first q vectors span the features.
 * Whatever is projected out, such as an intercept, is gone from it.
 *
 * @param freeRows N, the dimension of the rows' space; the residual may have more or fewer rows than N − q
 * @param targets how many targets vary
 * @param rounding the norm of each column's rounding error, as a row. Null if the columns are not the targets themselves, but any
 *     with the same Z Zᵀ as the standardised targets
 * @param features q rows with the same X Xᵀ as the standardised features; asked for only if q > N/2
 */
public record Observations(
        long freeRows,
        int targets,
        Dense explained,
        Dense residual,
        @Nullable Dense rounding,
        Supplier<Dense> features) {
    /** q. */
    int featureRank() {
        return explained.rows();
    }

    /** ν. */
    long degrees() {
        return freeRows - featureRank();
    }
}
