package org.rankfit.theory;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.rankfit.Matrix;

/** The eigenvalues λ₁ ≥ … ≥ λ_d of a covariance or a Gramian, and the means that the bounds use. Immutable. */
public final class Spectrum {
    private static final double ASYMMETRY = 1e-8;

    private final double[] eigenvalues;

    private Spectrum(double[] descending) {
        eigenvalues = descending;
    }

    /**
     * Finds the eigenvalues as the squared singular values of the Cholesky factor, which keeps the small ones accurate
     * when the variables have very different scales.
     *
     * @param covariance a symmetric, positive definite matrix
     * @return its spectrum
     * @throws IllegalArgumentException if it is not symmetric, or not positive definite beyond rounding
     */
    public static Spectrum of(Matrix covariance) {
        DMatrixRMaj matrix = covariance.toEjml();
        SingularValues.requireSquare("covariance", matrix);
        requireSymmetric(covariance);
        int size = covariance.rows();
        CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(size, true);
        boolean definite = cholesky.decompose(matrix);
        DMatrixRMaj factor = cholesky.getT(null);
        for (int i = 0; definite && i < size; i++) {
            definite = Math.pow(factor.get(i, i), 2) > 4 * size * Math.ulp(covariance.get(i, i));
        }
        if (!definite) {
            throw new IllegalArgumentException(
                    "covariance must be positive definite: otherwise the data cannot determine all of A");
        }
        return new Spectrum(Arrays.stream(new SingularValues("covariance", factor).values())
                .map(s -> s * s)
                .toArray());
    }

    /** {@return λ₁} */
    public double largest() {
        return eigenvalues[0];
    }

    /** {@return λ_d} */
    public double smallest() {
        return eigenvalues[eigenvalues.length - 1];
    }

    /**
     * Averages the largest eigenvalues.
     *
     * @param k how many, from 1 to d
     * @return (λ₁ + … + λ_k) / k
     */
    public double topMean(int k) {
        return Arrays.stream(eigenvalues, 0, checked(k)).sum() / k;
    }

    /**
     * Averages the smallest eigenvalues.
     *
     * @param k how many, from 1 to d
     * @return the arithmetic mean of the k smallest
     */
    public double bottomMean(int k) {
        return Arrays.stream(bottom(k)).sum() / k;
    }

    /**
     * Averages the smallest eigenvalues harmonically.
     *
     * @param k how many, from 1 to d
     * @return k over the sum of the reciprocals of the k smallest
     */
    public double harmonicMean(int k) {
        return k / Arrays.stream(bottom(k)).map(value -> 1 / value).sum();
    }

    private double[] bottom(int k) {
        return Arrays.copyOfRange(eigenvalues, eigenvalues.length - checked(k), eigenvalues.length);
    }

    private int checked(int k) {
        return SingularValues.requireRank("k", k, 1, eigenvalues.length);
    }

    private static void requireSymmetric(Matrix matrix) {
        for (int i = 0; i < matrix.rows(); i++) {
            for (int j = 0; j < i; j++) {
                double scale = Math.sqrt(Math.abs(matrix.get(i, i))) * Math.sqrt(Math.abs(matrix.get(j, j)));
                if (Math.abs(matrix.get(i, j) - matrix.get(j, i)) > ASYMMETRY * scale) {
                    throw new IllegalArgumentException("covariance must be symmetric, but has " + matrix.get(i, j)
                            + " at (" + i + ", " + j + ") and " + matrix.get(j, i) + " across the diagonal");
                }
            }
        }
    }
}
