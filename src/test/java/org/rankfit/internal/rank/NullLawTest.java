package org.rankfit.internal.rank;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.rankfit.device.Backend;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;

/** The closed form and the draws against laws that are known otherwise. */
class NullLawTest {
    @Test
    void twoProjectionsHaveJohnstonesCentreAndScale() {
        for (long n : new long[] {60, 5000, 3_000_000_000L}) {
            double gamma = 2 * Math.asin(Math.sqrt((7 - 0.5) / (double) (n - 1)));
            double phi = 2 * Math.asin(Math.sqrt((20 - 0.5) / (double) (n - 1)));
            double centre = 2 * Math.log(Math.tan((phi + gamma) / 2));
            double scale = Math.cbrt(
                    16 / Math.pow((double) (n - 1) * Math.sin(phi + gamma), 2) / (Math.sin(phi) * Math.sin(gamma)));
            double value = 1 / (1 + Math.exp(-centre - 2 * scale));
            assertEquals(2, new NullLaw(Weights.ones(20), Weights.ones(7), n).score(value), 1e-6);
        }
    }

    @Test
    void theTailHasTheQuantilesOfTracyAndWidom() {
        assertEquals(0.5, NullLaw.tailOfScore(-1.2686), 2e-3);
        assertEquals(0.05, NullLaw.tailOfScore(0.9793), 5e-4);
        assertEquals(0.01, NullLaw.tailOfScore(2.0234), 3e-4);
    }

    @Test
    void unevenWeightsMatchWholeRotations() {
        double[] rows = {0.9, 0.8, 0.8, 0.6, 0.5, 0.3, 0.2, 0.1};
        double[] columns = {6, 2, 1, 1, 0.5};
        NullLaw law = new NullLaw(new Weights(rows, 1), new Weights(columns, 1), 30);
        RealMatrix left =
                MatrixUtils.createRealDiagonalMatrix(law.rows().roots(8).values());
        RealMatrix right =
                MatrixUtils.createRealDiagonalMatrix(law.columns().roots(5).values());
        Random random = new Random(1);
        int beyond = 0;
        for (int draw = 0; draw < 2000; draw++) {
            RealMatrix frame = Reference.orthonormal(random, 30, 5).getSubMatrix(0, 7, 0, 4);
            double norm = Reference.singularValues(left.multiply(frame).multiply(right))[0];
            beyond += law.tail(norm * norm) <= 0.1 ? 1 : 0;
        }
        assertEquals(0.1, beyond / 2000.0, 0.03);
    }

    @OnEachBackend
    void drawsForOneDirectionFollowTheBetaLaw(Backend backend) {
        for (int n : new int[] {9, 100_000}) {
            NullLaw law = new NullLaw(Weights.ones(4), Weights.ones(1), n);
            Rotations draws = Rotations.of(RankTest.Device.of(DeviceAccess.engine(backend)), List.of(law), 0.05);
            double value = new BetaDistribution(2, (n - 4) / 2.0).inverseCumulativeProbability(0.9);
            assertEquals(0.1, draws.pValue(law.score(value)), 0.03);
            assertEquals(0.1, law.tail(value), 1e-3);
        }
    }

    @Test
    void nothingStandsOutWhereRotationsChangeNothing() {
        assertEquals(1, new NullLaw(Weights.ones(10), Weights.ones(3), 10).tail(1));
        assertEquals(1, new NullLaw(Weights.ones(8), Weights.ones(5), 10).tail(1));
    }
}
