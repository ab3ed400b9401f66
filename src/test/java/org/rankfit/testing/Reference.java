package org.rankfit.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/** Test matrices and expected values from Commons Math, which no backend uses. */
public final class Reference {
    private Reference() {}

    public static RealMatrix matrix(double[][] rows) {
        return MatrixUtils.createRealMatrix(rows);
    }

    public static RealMatrix gaussian(Random random, int rows, int columns) {
        double[][] values = new double[rows][columns];
        for (double[] row : values) {
            for (int j = 0; j < columns; j++) {
                row[j] = random.nextGaussian();
            }
        }
        return matrix(values);
    }

    /** Random orthonormal columns. */
    public static RealMatrix orthonormal(Random random, int rows, int columns) {
        return new QRDecomposition(gaussian(random, rows, columns)).getQ().getSubMatrix(0, rows - 1, 0, columns - 1);
    }

    /** A matrix with random singular vectors and exactly these non-zero singular values. */
    public static RealMatrix withSingularValues(Random random, int rows, int columns, double... values) {
        return orthonormal(random, rows, values.length)
                .multiply(MatrixUtils.createRealDiagonalMatrix(values))
                .multiply(orthonormal(random, columns, values.length).transpose());
    }

    public static double[] singularValues(RealMatrix a) {
        return new SingularValueDecomposition(a).getSingularValues();
    }

    /** The projector on the first right singular vectors. */
    public static RealMatrix rightProjector(RealMatrix a, int rank) {
        int size = a.getColumnDimension();
        if (rank == 0) {
            return MatrixUtils.createRealMatrix(size, size);
        }
        RealMatrix v = new SingularValueDecomposition(a).getV().getSubMatrix(0, size - 1, 0, rank - 1);
        return v.multiply(v.transpose());
    }

    /** The minimum-norm B that minimises ‖X B − Y‖, which is Āᵀ. */
    public static RealMatrix leastSquares(RealMatrix x, RealMatrix y) {
        return new SingularValueDecomposition(x).getSolver().solve(y);
    }

    /** Requires a relative gap in the Frobenius norm, or an absolute one from a zero matrix. */
    public static void assertClose(RealMatrix expected, double[][] actual, double tolerance) {
        assertEquals(expected.getRowDimension(), actual.length, "rows");
        assertEquals(expected.getColumnDimension(), actual[0].length, "columns");
        double size = expected.getFrobeniusNorm();
        double gap = matrix(actual).subtract(expected).getFrobeniusNorm() / (size == 0 ? 1 : size);
        assertTrue(gap <= tolerance, () -> "relative gap " + gap + " > " + tolerance);
    }
}
