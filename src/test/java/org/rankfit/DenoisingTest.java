package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.rankfit.Samples.assertClose;
import static org.rankfit.Samples.assertRefused;
import static org.rankfit.Samples.filled;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.real;

import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;
import org.rankfit.testing.TestBackends;

class DenoisingTest {
    @OnEachBackend
    void keepsTheLeadingTermsAtAnyScale(Backend backend) {
        RealMatrix tall = Reference.withSingularValues(new Random(1), 9, 4, 8, 5, 2);
        for (RealMatrix matrix : List.of(tall, tall.transpose())) {
            RealMatrix expected = matrix.multiply(Reference.rightProjector(matrix, 2));
            for (double unit : new double[] {1, 1e250, 1e-250}) {
                for (Denoising rule :
                        List.of(Denoising.byThreshold(3 * unit), Denoising.byRank(2), Denoising.bySigma(unit / 2))) {
                    Denoising.Result result = rule.apply(backend, matrix(matrix.scalarMultiply(unit)));
                    assertEquals(2, result.rank());
                    assertClose(expected, real(result.matrix()).scalarMultiply(1 / unit), 1e-12);
                }
            }
            assertEquals(
                    3, Denoising.byThreshold(0).apply(backend, matrix(matrix)).rank());
            assertClose(
                    matrix.scalarMultiply(0),
                    Denoising.byRank(0).apply(backend, matrix(matrix)).matrix(),
                    0);
        }
    }

    @Test
    void sigmaGivesABoundOnTheNoise() {
        Denoising.Result result = Denoising.bySigma(0.5)
                .withDelta(Math.exp(-8))
                .apply(TestBackends.shared("ejml"), matrix(filled(9, 4, 0)));
        assertEquals(0.5 * (3 + 2 + 4), result.threshold().orElseThrow(), 1e-14);
        assertEquals(0, result.rank());
    }

    @Test
    void badInputIsNamed() {
        Backend backend = TestBackends.shared("ejml");
        assertRefused(() -> Denoising.byThreshold(-1), "threshold", "-1");
        assertRefused(() -> Denoising.byRank(1).withDelta(0.1), "`bySigma`");
        assertRefused(() -> Denoising.byRank(3).apply(backend, matrix(filled(2, 5, 1))), "at most 2");
        assertRefused(() -> Denoising.byRank(1).apply(backend, matrix(filled(2, 5, Double.NaN))), "NaN");
    }
}
