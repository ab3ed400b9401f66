package org.rankfit.theory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.rankfit.Matrix;

class SpectrumTest {
    @Test
    void meansOfTheEigenvaluesOneThreeAndSix() {
        Spectrum spectrum = Spectrum.of(Matrix.of(new double[][] {{2, 0, 1}, {0, 6, 0}, {1, 0, 2}}));
        assertEquals(6, spectrum.largest(), 1e-14);
        assertEquals(1, spectrum.smallest(), 1e-14);
        assertEquals(4.5, spectrum.topMean(2), 1e-14);
        assertEquals(2, spectrum.bottomMean(2), 1e-14);
        assertEquals(1.5, spectrum.harmonicMean(2), 1e-14);
    }

    @Test
    void smallEigenvalueSurvivesVeryDifferentScales() {
        // The determinant is 0.75 and the trace 1e10, to 20 digits.
        Spectrum spectrum = Spectrum.of(Matrix.of(new double[][] {{1e10, 0.5}, {0.5, 1e-10}}));
        assertEquals(0.75e-10, spectrum.smallest(), 1e-15);
    }

    @Test
    void matricesThatAreNoCovarianceAreRefused() {
        double[][][] refused = {{{1, 2}, {2, 1}}, {{0.1, 0.3}, {0.3, 0.9}}, {{2, 1}, {0, 2}}, {{1, 0}}};
        for (double[][] rows : refused) {
            assertThrows(IllegalArgumentException.class, () -> Spectrum.of(Matrix.of(rows)));
        }
    }
}
