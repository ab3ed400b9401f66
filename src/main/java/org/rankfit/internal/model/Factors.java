package org.rankfit.internal.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.summary.Blocks;

/**
 * A = U diag(values) Vᵀ, by EJML, since a model outlives its backend.
 *
 * @param values a descending row
 */
public record Factors(Dense u, Dense values, Dense v) {
    private static final int OVERSAMPLING = 8;
    private static final double RANGE_TOLERANCE = 1e-13;

    /** The first {@code rank} terms. The largest entry of each column of U is positive. */
    public static Factors of(Dense a, int rank) {
        if (rank == 0) {
            return new Factors(new Dense(a.rows(), 0), new Dense(1, 0), new Dense(a.columns(), 0));
        }
        Dense range = range(a, rank);
        Factors small = leading(range == null ? a : Blocks.product(range.transpose(), a), rank);
        Factors factors = range == null ? small : new Factors(Blocks.product(range, small.u), small.values, small.v);
        for (int j = 0; j < rank; j++) {
            factors.fixSign(j);
        }
        return factors;
    }

    /** All singular values, descending. */
    static double[] singularValues(Dense a) {
        if (a.values().length == 0) {
            return new double[0];
        }
        double scale = scale(a);
        SingularValueDecomposition_F64<DMatrixRMaj> svd = decompose(a, scale, false);
        return Arrays.stream(descending(svd))
                .mapToDouble(i -> svd.getSingularValues()[i] * scale)
                .toArray();
    }

    /**
     * A few orthonormal columns Q with A = Q Qᵀ A to rounding, found in O(d² rank) from random combinations of the
     * columns of A. Null if the rank is too high to gain by that.
     */
    static @Nullable Dense range(Dense a, int rank) {
        int size = rank + OVERSAMPLING;
        if (2 * size > Math.min(a.rows(), a.columns())) {
            return null;
        }
        Dense mix = dense(RandomMatrices_DDRM.rectangleGaussian(a.columns(), size, 0, 1, new Random(0)));
        Dense range = leading(Blocks.product(a, mix), size).u;
        Dense missed = Blocks.minusProduct(a, range, Blocks.product(range.transpose(), a));
        return Blocks.norm(missed.values()) <= RANGE_TOLERANCE * Blocks.norm(a.values()) ? range : null;
    }

    /** EJML squares entries, so they must be divided by this first. */
    static double scale(Dense a) {
        return Unary.BINADE.apply(CommonOps_DDRM.elementMaxAbs(Blocks.view(a)));
    }

    static DMatrixRMaj divided(Dense a, double scale) {
        DMatrixRMaj copy = Blocks.view(a).copy();
        CommonOps_DDRM.divide(copy, scale);
        return copy;
    }

    static Dense dense(DMatrixRMaj matrix) {
        return new Dense(matrix.numRows, matrix.numCols, Arrays.copyOf(matrix.data, matrix.getNumElements()));
    }

    private static Factors leading(Dense a, int count) {
        double scale = scale(a);
        SingularValueDecomposition_F64<DMatrixRMaj> svd = decompose(a, scale, true);
        int[] order = Arrays.copyOf(descending(svd), count);
        double[] values = Arrays.stream(order)
                .mapToDouble(i -> svd.getSingularValues()[i] * scale)
                .toArray();
        return new Factors(
                columns(svd.getU(null, false), order), Blocks.row(values), columns(svd.getV(null, false), order));
    }

    private static Dense columns(DMatrixRMaj matrix, int[] columns) {
        int[] rows = IntStream.range(0, matrix.numRows).toArray();
        return dense(CommonOps_DDRM.extract(matrix, rows, rows.length, columns, columns.length, null));
    }

    private static SingularValueDecomposition_F64<DMatrixRMaj> decompose(Dense a, double scale, boolean vectors) {
        SingularValueDecomposition_F64<DMatrixRMaj> svd =
                DecompositionFactory_DDRM.svd(a.rows(), a.columns(), vectors, vectors, true);
        if (!svd.decompose(divided(a, scale))) {
            throw new ArithmeticException("the singular value decomposition did not converge");
        }
        return svd;
    }

    private static int[] descending(SingularValueDecomposition_F64<DMatrixRMaj> svd) {
        return IntStream.range(0, svd.numberOfSingularValues())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -svd.getSingularValues()[i]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private void fixSign(int column) {
        double largest = 0;
        for (int i = 0; i < u.rows(); i++) {
            largest = Math.abs(u.get(i, column)) > Math.abs(largest) ? u.get(i, column) : largest;
        }
        if (largest < 0) {
            negate(u, column);
            negate(v, column);
        }
    }

    private static void negate(Dense matrix, int column) {
        for (int i = 0; i < matrix.rows(); i++) {
            matrix.set(i, column, -matrix.get(i, column));
        }
    }
}
