package org.rankfit.theory;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.Matrix;

class GramiansTest {
    private static Matrix scalar(double value) {
        return Matrix.of(new double[][] {{value}});
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2, 5, 6, 100})
    void finiteHorizonIsAGeometricSum(long p) {
        double expected = (Math.pow(1.21, (double) p + 1) - 1) / 0.21;
        assertEquals(expected, Gramians.finite(scalar(1.1), p).get(0, 0), 1e-13 * expected);
    }

    @Test
    void jordanBlockMatchesTheLyapunovEquationSolvedByHand() {
        Matrix a = Matrix.of(new double[][] {{0.5, 1}, {0, 0.5}});
        double[] expected = {116.0 / 27, 8.0 / 9, 8.0 / 9, 4.0 / 3};
        assertArrayEquals(expected, Gramians.infinite(a).toRowMajor(), 1e-14);
        assertArrayEquals(expected, Gramians.finite(a, Long.MAX_VALUE).toRowMajor(), 1e-14);
    }

    @Test
    void slowSystemConverges() {
        double a = 1 - 1e-6;
        assertEquals(1, Gramians.infinite(scalar(a)).get(0, 0) * (1 - a) * (1 + a), 1e-9);
    }

    @Test
    void unstableSystemsAreRefused() {
        Matrix rotation = Matrix.of(new double[][] {{0.6, -0.8}, {0.8, 0.6}});
        for (Matrix a : new Matrix[] {scalar(1), scalar(-1.5), rotation}) {
            assertThrows(IllegalArgumentException.class, () -> Gramians.infinite(a));
        }
        assertThrows(IllegalArgumentException.class, () -> Gramians.finite(scalar(2), 1000));
    }
}
