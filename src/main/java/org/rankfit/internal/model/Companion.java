package org.rankfit.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.rankfit.internal.base.Binade;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;

/**
 * The matrix [A_1 … A_P; I 0] that advances a system's last P states. It is balanced, D⁻¹ C D with powers of two in D,
 * so that states in very different units cost no accuracy.
 */
public final class Companion {
    private static final int MAX_BALANCING_SWEEPS = 100;

    private final Dense balanced;
    private final int[] exponents;
    private final int states;

    /** Takes [A_1 … A_P]. */
    public Companion(Dense coefficients) {
        states = coefficients.rows();
        int size = coefficients.columns();
        balanced = Blocks.stack(coefficients, new Dense(size - states, size));
        for (int i = states; i < size; i++) {
            balanced.set(i, i - states, 1);
        }
        exponents = new int[size];
        boolean changed = true;
        for (int sweep = 0; changed && sweep < MAX_BALANCING_SWEEPS; sweep++) {
            changed = false;
            for (int i = 0; i < size; i++) {
                changed |= balance(i);
            }
        }
    }

    /**
     * A row [re, im] for each eigenvalue, by descending modulus.
     *
     * @param rank that of [A_1 … A_P]
     */
    public Dense eigenvalues(int rank) {
        int size = balanced.rows();
        List<double[]> values = new ArrayList<>();
        if (Blocks.norm(Arrays.copyOf(balanced.values(), states * size)) > 0) {
            // C = Q Qᵀ C has the eigenvalues of Qᵀ C Q, and zeros.
            Dense range = Factors.range(balanced, rank + size - states);
            values.addAll(eigenvaluesOf(
                    range == null ? balanced : Blocks.product(Blocks.product(range.transpose(), balanced), range)));
        }
        while (values.size() < size) {
            values.add(new double[2]);
        }
        values.sort(Comparator.<double[]>comparingDouble(value -> -Math.hypot(value[0], value[1]))
                .thenComparingDouble(value -> -value[0])
                .thenComparingDouble(value -> -value[1]));
        return Dense.of(values.toArray(double[][]::new));
    }

    Dense balanced() {
        return balanced;
    }

    int states() {
        return states;
    }

    /** An entry of an eigenvector of the balanced matrix, in the states' units. */
    double unbalanced(int row, double value) {
        return Math.scalb(value, exponents[row]);
    }

    private static List<double[]> eigenvaluesOf(Dense matrix) {
        double scale = Binade.of(matrix);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(matrix.rows(), false, false);
        if (!eigen.decompose(Blocks.divided(matrix, scale))) {
            throw new ArithmeticException("the system's eigenvalues did not converge");
        }
        List<double[]> values = new ArrayList<>();
        for (int i = 0; i < matrix.rows(); i++) {
            Complex_F64 value = eigen.getEigenvalue(i);
            values.add(new double[] {value.real * scale, value.imaginary * scale});
        }
        return values;
    }

    /** Brings the norms of row and column i together. They include the diagonal, so rounding noise is not blown up. */
    private boolean balance(int i) {
        double row = 0;
        double column = 0;
        for (int k = 0; k < exponents.length; k++) {
            row += Math.abs(balanced.get(i, k));
            column += Math.abs(balanced.get(k, i));
        }
        int shift = (Math.getExponent(row) - Math.getExponent(column)) / 2;
        if (row == 0 || column == 0 || shift == 0) {
            return false;
        }
        for (int k = 0; k < exponents.length; k++) {
            if (k != i) {
                balanced.set(i, k, Math.scalb(balanced.get(i, k), -shift));
                balanced.set(k, i, Math.scalb(balanced.get(k, i), shift));
            }
        }
        exponents[i] += shift;
        return true;
    }
}
