package org.rankfit.internal.paper;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

/** The random matrices that no scenario of a spec describes. Every run draws the same ones. */
final class Draws {
    static final int RANK = 10;

    private final Random random = new Random(1);

    /** Uniform entries would give full rank, so A is the product of two factors that are uniform on [low, 1]. */
    DMatrixRMaj lowRank(int size, double low) {
        return CommonOps_DDRM.mult(
                RandomMatrices_DDRM.rectangle(size, RANK, low, 1, random),
                RandomMatrices_DDRM.rectangle(RANK, size, low, 1, random),
                null);
    }

    DMatrixRMaj normal(int rows, int columns) {
        return RandomMatrices_DDRM.rectangleGaussian(rows, columns, 0, 1, random);
    }
}
