package org.rankfit.internal.simulate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.simulate.Cells.cell;
import static org.rankfit.testing.Reference.assertClose;
import static org.rankfit.testing.Reference.matrix;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.HostSvd;
import org.rankfit.testing.Reference;

class SetupTest {
    private static RealMatrix truth(String changes) {
        return matrix(Setup.of(cell(changes)).coefficients().toArray());
    }

    @Test
    void regressionHasTheStatedSingularValues() {
        double[] expected = {1, 0.25, 1.0 / 9, 0};
        assertArrayEquals(expected, Reference.singularValues(truth("'rank': 3, 'decay': 2")), 1e-14);
    }

    @Test
    void aSystemIsSymmetricWithTheStatedEigenvalues() {
        RealMatrix a = truth("'scenario': 'system', 'dx': 4");
        assertClose(a, a.transpose().getData(), 1e-14);
        assertArrayEquals(new double[] {0.5, 1.0 / 3, 0, 0}, Reference.singularValues(a), 1e-14);
        assertEquals(0.5 + 1.0 / 3, a.getTrace(), 1e-14);
    }

    @Test
    void theMatrixDependsOnTheSeedAndNotOnTheSampling() {
        assertEquals(truth(""), truth("'n': 900, 'sigma': 2, 'noise': 'uniform', 'covariance': 'squares'"));
        assertTrue(truth("").subtract(truth("'seed': 1")).getFrobeniusNorm() > 0.1);
    }

    @Test
    void alignmentShiftsTheSingularVectorsOfOneX() {
        Dense x = Setup.of(cell("'scenario': 'alignment', 'shift': 0")).design().x();
        RealMatrix vectors = new SingularValueDecomposition(matrix(x.toArray())).getV();
        for (int shift : new int[] {0, 2, 5, 6}) {
            String changes = "'scenario': 'alignment', 'shift': " + shift;
            assertArrayEquals(x.values(), Setup.of(cell(changes)).design().x().values());
            RealMatrix images = truth(changes).multiply(vectors);
            assertEquals(1, images.getColumnVector(shift % 6).getNorm(), 1e-12);
            assertEquals(0.5, images.getColumnVector((shift + 1) % 6).getNorm(), 1e-12);
        }
    }

    @ParameterizedTest
    @CsvSource({"150, 150, 3", "260, 130, 5", "130, 260, 1", "9, 7, 7"})
    void leadingVectorsAreThoseOfTheWholeSvd(int rows, int columns, int count) {
        Dense uniform = new Dense(
                rows, columns, new Random(1).doubles((long) rows * columns).toArray());
        SingularValueDecomposition whole = new SingularValueDecomposition(matrix(uniform.toArray()));
        HostSvd found = LeadingVectors.of(uniform, count);
        assertArrayEquals(
                Arrays.copyOf(whole.getSingularValues(), count), found.values().values(), 1e-10);
        for (int j = 0; j < count; j++) {
            RealMatrix u = matrix(found.u().toArray()).getColumnMatrix(j);
            RealMatrix v = matrix(found.v().toArray()).getColumnMatrix(j);
            RealMatrix expected =
                    whole.getU().getColumnMatrix(j).multiply(whole.getVT().getRowMatrix(j));
            assertClose(expected, u.multiply(v.transpose()).getData(), 1e-9);
            assertEquals(
                    v.getColumnVector(0).getLInfNorm(), v.getColumnVector(0).getMaxValue(), "the sign is fixed");
        }
    }

    @ParameterizedTest
    @CsvSource({"9, 1", "3, 1", "9, 1e-9"})
    void aCovarianceFactorMultipliesBack(int sources, double unit) {
        RealMatrix root = Reference.gaussian(new Random(2), sources, 5)
                .multiply(MatrixUtils.createRealDiagonalMatrix(new double[] {1, unit, 1, 3, 1}));
        RealMatrix sigma = root.transpose().multiply(root);
        RealMatrix factor =
                matrix(Covariance.factorise("s", Dense.of(sigma.getData())).toArray());
        RealMatrix product = factor.transpose().multiply(factor);
        assertEquals(Math.min(sources, 5), factor.getRowDimension());
        assertClose(sigma, product.getData(), 1e-13);
        assertEquals(1, product.getEntry(1, 1) / sigma.getEntry(1, 1), 1e-13);
    }

    @Test
    void theCovarianceIsSigmaOrThatOfAFixedDesign() {
        String small = "'dx': 2, 'n': 3, ";
        assertArrayEquals(
                new double[] {1, 0, 0, 4},
                Setup.of(cell(small + "'covariance': 'squares'")).covariance().values());
        Cell fixed = cell(small + "'design': {'rows': [[3, 0], [0, 3], [3, 3]]}");
        assertArrayEquals(
                new double[] {6, 3, 3, 6}, Setup.of(fixed).covariance().values(), 1e-13);
    }
}
