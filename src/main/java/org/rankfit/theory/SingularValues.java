package org.rankfit.theory;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.HostSvd;

/** The singular values s_1 ≥ s_2 ≥ … of a matrix, and the sums that the bounds take of them. */
final class SingularValues {
    private final double[] values;
    private final int rank;

    SingularValues(String name, DMatrixRMaj matrix) {
        requireUsable(name, matrix);
        values = HostSvd.singularValues(Blocks.dense(matrix));
        double rounding = Math.ulp(1.0) * Math.max(matrix.numRows, matrix.numCols) * values[0];
        rank = (int) Arrays.stream(values).filter(s -> s > rounding).count();
    }

    static void requireUsable(String name, DMatrixRMaj matrix) {
        if (matrix.getNumElements() == 0 || MatrixFeatures_DDRM.hasUncountable(matrix)) {
            throw new IllegalArgumentException(name + " must hold at least one number, and only finite ones");
        }
    }

    static void requireSquare(String name, DMatrixRMaj matrix) {
        requireUsable(name, matrix);
        if (matrix.numRows != matrix.numCols) {
            throw new IllegalArgumentException(
                    name + " must be square, but is " + matrix.numRows + " x " + matrix.numCols);
        }
    }

    static int requireRank(String name, int k, int least, int most) {
        if (k < least || k > most) {
            throw new IllegalArgumentException(name + " must be from " + least + " to " + most + ", but was " + k);
        }
        return k;
    }

    double[] values() {
        return values.clone();
    }

    int count() {
        return values.length;
    }

    /** How many values are above rounding level. */
    int rank() {
        return rank;
    }

    double largest() {
        return values[0];
    }

    double sum() {
        return Arrays.stream(values).sum();
    }

    /** Σ s_i² over i ≤ k. */
    double head(int k) {
        return squares(0, k);
    }

    /** Σ s_i² over i > k. */
    double tail(int k) {
        return squares(Math.min(k, rank), rank);
    }

    private double squares(int from, int to) {
        return Arrays.stream(values, from, to).map(s -> s * s).sum();
    }
}
