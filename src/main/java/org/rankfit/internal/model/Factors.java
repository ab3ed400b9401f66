package org.rankfit.internal.model;

import java.util.Random;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.HostSvd;

/** Factorises a matrix whose rank is known, in O(d² rank) where that rank is low. */
public final class Factors {
    private static final int OVERSAMPLING = 8;
    private static final double RANGE_TOLERANCE = 1e-13;

    private Factors() {}

    /** The first {@code rank} terms of the SVD. The largest entry of each column of U is positive. */
    public static HostSvd of(Dense a, int rank) {
        if (rank == 0) {
            return new HostSvd(new Dense(a.rows(), 0), new Dense(1, 0), new Dense(a.columns(), 0));
        }
        Dense range = range(a, rank);
        if (range == null) {
            return HostSvd.of(a).leading(rank).signedByLeft();
        }
        HostSvd small = HostSvd.of(Blocks.product(range.transpose(), a)).leading(rank);
        return new HostSvd(Blocks.product(range, small.u()), small.values(), small.v()).signedByLeft();
    }

    /**
     * A few orthonormal columns Q with A = Q Qᵀ A to rounding, from random combinations of the columns of A. Null if the
     * rank is too high to gain by that.
     */
    static @Nullable Dense range(Dense a, int rank) {
        int size = rank + OVERSAMPLING;
        if (2 * size > Math.min(a.rows(), a.columns())) {
            return null;
        }
        Dense mix = Blocks.dense(RandomMatrices_DDRM.rectangleGaussian(a.columns(), size, 0, 1, new Random(0)));
        Dense range = HostSvd.of(Blocks.product(a, mix)).u();
        Dense missed = Blocks.minusProduct(a, range, Blocks.product(range.transpose(), a));
        return Blocks.norm(missed.values()) <= RANGE_TOLERANCE * Blocks.norm(a.values()) ? range : null;
    }
}
