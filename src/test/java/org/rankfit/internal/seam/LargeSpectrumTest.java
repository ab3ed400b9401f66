package org.rankfit.internal.seam;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.rankfit.internal.base.Dense;
import org.rankfit.testing.Batches;
import org.rankfit.testing.TestBackends;

/** The cpu backend's ways with orders beyond those of the contract. */
class LargeSpectrumTest {
    private static final int ORDER = 260;

    /** With this on its diagonal and 1 beside it, eigenvalue k is diagonal + 2 cos θ_k, and its vector sin(j θ_k). */
    private static Spectrum toeplitz(Workspace workspace, double diagonal) {
        Dense matrix = new Dense(ORDER, ORDER);
        for (int i = 0; i < ORDER; i++) {
            for (int j = Math.max(0, i - 1); j <= Math.min(ORDER - 1, i + 1); j++) {
                matrix.set(i, j, i == j ? diagonal : 1);
            }
        }
        return Spectrum.of(workspace.share(matrix));
    }

    private static double angle(int index) {
        return (index + 1) * Math.PI / (ORDER + 1);
    }

    @Test
    void manyVectorsAndAllValuesComeFromOneReduction() {
        try (Workspace workspace = Batches.open(TestBackends.shared("cpu"), 1)) {
            Spectrum spectrum = toeplitz(workspace, 3);
            Dense values = spectrum.knownValues().download().get(0);
            spectrum.valuesAbove(workspace.scalar(0));
            Dense vectors =
                    spectrum.rightVectors(workspace.scalar(100)).download().get(0);
            for (int k = 0; k < ORDER; k++) {
                assertEquals(3 + 2 * Math.cos(angle(k)), values.get(k, 0), 1e-13);
            }
            for (int k = 0; k < 100; k++) {
                double entry = Math.sin(8 * angle(k)) * Math.sqrt(2.0 / (ORDER + 1));
                assertEquals(entry, vectors.get(7, k) * Math.signum(vectors.get(0, k)), 1e-11);
            }
        }
    }

    @Test
    void valuesThatTheGramMatrixLosesAreNotGivenAsKnown() {
        try (Workspace workspace = Batches.open(TestBackends.shared("cpu"), 1)) {
            Spectrum singular = toeplitz(workspace, 1e-9 - 2 * Math.cos(angle(ORDER - 1)));
            assertTrue(Double.isNaN(singular.knownValues().downloadScalars()[0]));
        }
    }
}
