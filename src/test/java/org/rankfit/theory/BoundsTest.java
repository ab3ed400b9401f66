package org.rankfit.theory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.theory.Bounds.Method.RLSE;
import static org.rankfit.theory.Bounds.Method.TLSE;
import static org.rankfit.theory.Bounds.Method.TNUCLEAR;

import java.util.Arrays;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.rankfit.Matrix;

/** The regression's values are the paper's formulas in NumPy 2.4.6; the system's are by hand. */
class BoundsTest {
    private static final double L = Math.log(20);
    private static final Bounds REGRESSION = Bounds.regression(
                    diagonal(6, 8, 0.1, -2, 0.5), diagonal(8, 8, 1, 4, 9, 16, 25, 36, 49, 64))
            .withSigma(0.5);

    /** Γ_∞ = diag(4/3, 1, 1, 1). */
    private static final Bounds SYSTEM = Bounds.system(diagonal(4, 4, 0.5));

    static Matrix diagonal(int rows, int columns, double... values) {
        return Matrix.fromEjml(CommonOps_DDRM.diagR(rows, columns, Arrays.copyOf(values, Math.min(rows, columns))));
    }

    private static void assertValue(double expected, Bound bound) {
        assertEquals(expected, bound.value(), 1e-12 * expected);
    }

    @Test
    void regressionLowerBounds() {
        assertEquals(0.01124467, REGRESSION.estimationError(1, 200), 1e-8);
        assertEquals(0.00562386, REGRESSION.errorFloor(200).value(), 1e-8);
        assertEquals(3, REGRESSION.optimalRank(200));
        assertEquals(244, REGRESSION.samplesLowerBound(0.01).value());
        assertEquals(975, REGRESSION.rankConstrainedSamplesLowerBound(0.01).value());
        assertTrue(REGRESSION.samplesLowerBound(0.01).hypothesesHold());
    }

    @Test
    void wideMatrixPaysByItsColumnsAndNoiseLowersTheOptimalRank() {
        Bounds wide = Bounds.regression(diagonal(4, 20, 3, 0.1));
        assertEquals((20 + L) / 100, wide.estimationError(1, 100), 1e-14);
        // The second direction costs 20/n and saves 0.01.
        assertEquals(1, wide.optimalRank(1999));
        assertEquals(2, wide.optimalRank(2001));
    }

    @Test
    void regressionUpperBounds() {
        assertValue(0.6686100334765175, REGRESSION.upperBound(RLSE, 200));
        assertValue(22.364053130317682, REGRESSION.upperBound(TLSE, 200));
        assertValue(53413.15606393762, REGRESSION.upperBound(TNUCLEAR, 200));
        assertValue(0.018708016715421723, REGRESSION.rate(RLSE, 200));
        assertValue(0.03748933068388476, REGRESSION.rate(TLSE, 200));
        assertValue(1.619658581884319, REGRESSION.rate(TNUCLEAR, 200));
    }

    @Test
    void systemBoundsDoNotDependOnSigma() {
        for (double sigma : new double[] {1e-3, 1, 50}) {
            Bounds bounds = SYSTEM.withSigma(sigma);
            assertValue((4 + L) / 100, bounds.errorFloor(100));
            assertValue((4 + L) / 100, bounds.rate(TLSE, 100));
            assertValue(64 * (4 + L) / 100, bounds.upperBound(RLSE, 100));
            assertValue(18 * 4 * 4 * 8 * (4 + L) / 100, bounds.upperBound(TLSE, 100));
            assertValue(76, bounds.samplesLowerBound(0.01)); // 6.9957 log 2 / 0.064 = 75.8
            assertValue(304, bounds.rankConstrainedSamplesLowerBound(0.01));
            assertValue(17, bounds.samplesCondition()); // 6.9957 · 64/27 = 16.6
        }
    }

    @Test
    void openConstantsAreParametersAndAreNamed() {
        Bound rate = REGRESSION.withRateConstant(3).rate(TLSE, 200);
        assertValue(3 * 0.03748933068388476, rate);
        assertTrue(rate.toString().contains("open; it is taken as 3.0"));
        Bound condition = SYSTEM.withConditionConstant(10).samplesCondition();
        assertValue(166, condition);
        assertTrue(condition.notes().get(0).contains("c0"));
    }

    @Test
    void failedHypothesesAreReported() {
        assertTrue(
                REGRESSION.withRank(4).errorFloor(200).failedHypotheses().get(0).contains("r = 4"));
        assertTrue(REGRESSION
                .withRank(2)
                .upperBound(RLSE, 200)
                .failedHypotheses()
                .get(0)
                .contains("rank 3"));
        assertFalse(REGRESSION.upperBound(TLSE, 7).hypothesesHold());
        assertTrue(REGRESSION.upperBound(TLSE, 8).hypothesesHold());
        // The limit on epsilon is 27 / (12 · 64) = 0.03516.
        assertTrue(SYSTEM.samplesLowerBound(0.035).hypothesesHold());
        assertFalse(SYSTEM.samplesLowerBound(0.036).hypothesesHold());
        assertFalse(SYSTEM.rate(TLSE, 16).hypothesesHold());
        assertTrue(SYSTEM.rate(TLSE, 17).hypothesesHold());
        assertFalse(SYSTEM.upperBound(TLSE, 1000).hypothesesHold());
    }

    @Test
    void targetBelowTheDiscardedTailIsOutOfReach() {
        assertEquals(
                Double.POSITIVE_INFINITY,
                REGRESSION.withRank(1).samplesLowerBound(0.01).value());
    }

    @Test
    void zeroMatrixAndZeroNoiseHaveBounds() {
        assertValue((4 + L) / 10, Bounds.regression(diagonal(4, 4)).errorFloor(10));
        assertEquals(0, REGRESSION.withSigma(0).errorFloor(10).value());
        assertEquals(1, REGRESSION.withSigma(0).samplesLowerBound(1e-9).value());
    }

    @Test
    void badArgumentsAreRefused() {
        assertThrows(IllegalArgumentException.class, () -> REGRESSION.withRank(7));
        assertThrows(IllegalArgumentException.class, () -> REGRESSION.errorFloor(0));
        assertThrows(IllegalArgumentException.class, () -> REGRESSION.samplesLowerBound(Double.NaN));
        assertThrows(IllegalArgumentException.class, () -> SYSTEM.rate(TNUCLEAR, 100));
        assertThrows(IllegalArgumentException.class, () -> Bounds.regression(diagonal(2, 3), diagonal(2, 2, 1, 1)));
    }
}
