package org.rankfit.internal.model;

import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.rankfit.internal.base.Binade;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;

/** D⁻¹ C D with powers of two in D, so that states in very different units cost an eigenproblem no accuracy. */
final class Balanced {
    private static final int MAX_SWEEPS = 100;

    private final Dense matrix;
    private final int[] exponents;

    Balanced(Dense square) {
        matrix = square.copy();
        exponents = new int[square.rows()];
        boolean changed = true;
        for (int sweep = 0; changed && sweep < MAX_SWEEPS; sweep++) {
            changed = false;
            for (int i = 0; i < exponents.length; i++) {
                changed |= balance(i);
            }
        }
    }

    Dense matrix() {
        return matrix;
    }

    /** An entry of an eigenvector of the balanced matrix, in the original units. */
    double unbalanced(int row, double value) {
        return Math.scalb(value, exponents[row]);
    }

    /** A row [re, im] for each, in any order, by EJML. */
    Dense eigenvalues() {
        Dense values = new Dense(matrix.rows(), 2);
        if (Blocks.norm(matrix.values()) == 0) {
            return values;
        }
        double scale = Binade.of(matrix);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(matrix.rows(), false, false);
        if (!eigen.decompose(Blocks.divided(matrix, scale))) {
            throw new ArithmeticException("the system's eigenvalues did not converge");
        }
        for (int i = 0; i < matrix.rows(); i++) {
            Complex_F64 value = eigen.getEigenvalue(i);
            values.set(i, 0, value.real * scale);
            values.set(i, 1, value.imaginary * scale);
        }
        return values;
    }

    /** Brings the norms of row and column i together. They include the diagonal, so rounding noise is not blown up. */
    private boolean balance(int i) {
        double row = 0;
        double column = 0;
        for (int k = 0; k < exponents.length; k++) {
            row += Math.abs(matrix.get(i, k));
            column += Math.abs(matrix.get(k, i));
        }
        int shift = (Math.getExponent(row) - Math.getExponent(column)) / 2;
        if (row == 0 || column == 0 || shift == 0) {
            return false;
        }
        for (int k = 0; k < exponents.length; k++) {
            if (k != i) {
                matrix.set(i, k, Math.scalb(matrix.get(i, k), -shift));
                matrix.set(k, i, Math.scalb(matrix.get(k, i), shift));
            }
        }
        exponents[i] += shift;
        return true;
    }
}
