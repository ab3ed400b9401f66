package org.rankfit.internal.dynamics;

import org.ejml.dense.row.CommonOps_DDRM;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;

/** The terms of one step of a system. Each method overwrites and returns its first argument. */
final class Affine {
    private Affine() {}

    /** Adds x Aᵀ. */
    static Dense addProduct(Dense sum, Dense x, Dense a) {
        if (x.columns() > 0 && sum.values().length > 0) {
            CommonOps_DDRM.multAddTransB(Blocks.view(x), Blocks.view(a), Blocks.view(sum));
        }
        return sum;
    }

    /** Adds a multiple of a matrix of the same shape, or of one row to each row. */
    static Dense add(Dense sum, double multiple, Dense other) {
        double[] values = sum.values();
        double[] added = other.values();
        for (int first = 0; first < values.length; first += added.length) {
            for (int j = 0; j < added.length; j++) {
                values[first + j] += multiple * added[j];
            }
        }
        return sum;
    }
}
