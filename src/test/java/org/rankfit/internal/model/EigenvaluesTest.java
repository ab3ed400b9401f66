package org.rankfit.internal.model;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rankfit.internal.base.Dense;

class EigenvaluesTest {
    /** Toeplitz, with 0.1 on the diagonal, 0.5 above and −0.5 below: the eigenvalues are 0.1 + i cos(kπ/(n + 1)). */
    @ParameterizedTest
    @EnumSource
    void aLargeMatrixInMixedUnitsHasItsKnownEigenvalues(HostBackend host) {
        int n = 170;
        Dense matrix = new Dense(n, n);
        for (int i = 0; i < n; i++) {
            matrix.set(i, i, 0.1);
            if (i > 0) {
                double unit = i % 2 == 0 ? 1e6 : 1e-6;
                matrix.set(i - 1, i, 0.5 * unit);
                matrix.set(i, i - 1, -0.5 / unit);
            }
        }
        Dense values = Eigenvalues.of(host, matrix);
        for (int i = 0; i < n; i++) {
            int pair = i / 2 + 1;
            assertEquals(0.1, values.get(i, 0), 1e-11);
            assertEquals((i % 2 == 0 ? 1 : -1) * Math.cos(pair * Math.PI / (n + 1)), values.get(i, 1), 1e-11);
        }
    }

    @Test
    void aPoleHasTheFrequencyAndDampingOfItsOscillator() {
        // x'' + 2ζω x' + ω² x = 0 with ζ = 0.6 and ω = 5 has s = −3 ± 4i. It is sampled every 0.1.
        Pole pole = new Pole(Math.exp(-0.3) * Math.cos(0.4), -Math.exp(-0.3) * Math.sin(0.4), 0.1);
        assertEquals(4 / (2 * Math.PI), pole.frequency(), 1e-14);
        assertEquals(0.6, pole.damping(), 1e-14);
        assertEquals(1.0 / 3, pole.timeConstant(), 1e-14);
        List<Pole> edges = Pole.of(Dense.of(new double[][] {{1, 0}, {0, 0}, {-2, 0}}), 1);
        assertEquals(List.of(0.0, 0.0, 0.5), edges.stream().map(Pole::frequency).toList());
        assertEquals(0, edges.get(0).damping());
        assertEquals(Double.POSITIVE_INFINITY, edges.get(0).timeConstant());
        assertEquals(1, edges.get(1).damping());
        assertEquals(-1 / Math.log(2), edges.get(2).timeConstant(), 1e-15);
    }
}
