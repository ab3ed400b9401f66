package org.rankfit.theory;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.theory.BoundsTest.diagonal;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import org.ejml.data.DGrowArray;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.SpecializedOps_DDRM;
import org.rankfit.Matrix;

class DenoisingBoundsTest {
    private static final double ROUNDING = 1e-20;

    record Pair(DMatrixRMaj a, DMatrixRMaj estimate) {
        DenoisingBounds bounds() {
            return DenoisingBounds.of(Matrix.fromEjml(a), Matrix.fromEjml(estimate));
        }

        /** The error after keeping at most {@code rank} singular values, of those above {@code threshold}. */
        double error(int rank, double threshold) {
            DMatrixRMaj u = new DMatrixRMaj(1, 1);
            DGrowArray values = new DGrowArray();
            DMatrixRMaj vt = new DMatrixRMaj(1, 1);
            assertTrue(SingularOps_DDRM.svd(estimate, u, values, vt));
            double[] kept = new double[values.length()];
            Arrays.setAll(kept, i -> i < rank && values.get(i) > threshold ? values.get(i) : 0);
            CommonOps_DDRM.multCols(u, kept);
            return SpecializedOps_DDRM.elementSumSq(CommonOps_DDRM.subtract(CommonOps_DDRM.mult(u, vt, null), a, null));
        }
    }

    /** Noise of any size, which may also cancel part of the signal. */
    @Provide
    Arbitrary<Pair> pairs() {
        Arbitrary<Integer> side = Arbitraries.integers().between(1, 9);
        Arbitrary<Double> exponent = Arbitraries.doubles().between(0, 4);
        return Combinators.combine(
                        side, side, side, exponent, exponent, Arbitraries.of(1.0, 0.5, -1.0), Arbitraries.longs())
                .as((rows, columns, rank, decay, quiet, gain, seed) -> {
                    Random random = new Random(seed);
                    double[] values = new double[Math.min(rank, Math.min(rows, columns))];
                    Arrays.setAll(values, j -> Math.pow(j + 1, -decay));
                    DMatrixRMaj a = RandomMatrices_DDRM.singular(rows, columns, random, values);
                    DMatrixRMaj noise =
                            RandomMatrices_DDRM.rectangleGaussian(rows, columns, 0, Math.pow(10, -quiet), random);
                    return new Pair(a, CommonOps_DDRM.add(gain, a, 1, noise, null));
                });
    }

    @Property(seed = "1", tries = 300)
    void truncationObeysItsBoundsAtEveryRank(@ForAll("pairs") Pair pair) {
        DenoisingBounds bounds = pair.bounds();
        for (int k = 0; k <= Math.min(pair.a.numRows, pair.a.numCols); k++) {
            assertTrue(pair.error(k, 0) <= bounds.truncated(k).value() + ROUNDING);
            assertTrue(bounds.truncated(k).value()
                    <= bounds.truncatedByNoiseNorm(k).value() + ROUNDING);
        }
    }

    @Property(seed = "2", tries = 300)
    void thresholdingObeysBothBounds(@ForAll("pairs") Pair pair, @ForAll @DoubleRange(min = 1, max = 30) double tau) {
        DenoisingBounds bounds = pair.bounds();
        double threshold = (1 + tau) * bounds.noiseNorm();
        double error = pair.error(Integer.MAX_VALUE, threshold);
        assertTrue(bounds.thresholded(threshold).hypothesesHold());
        assertTrue(error <= bounds.thresholded(threshold).value());
        assertTrue(error <= bounds.chatterjee(tau).value());
    }

    @Example
    void valuesByHand() {
        // Z = diag(0.5, 0, -0.25)
        DenoisingBounds bounds = DenoisingBounds.of(diagonal(3, 3, 4, 1), diagonal(3, 3, 4.5, 1, -0.25));
        assertEquals(Math.pow(Math.sqrt(2) + 3, 2), bounds.truncated(1).value(), 1e-12);
        assertEquals(18 * 1.25, bounds.truncatedByNoiseNorm(1).value(), 1e-12);
        assertEquals(18 * 5, bounds.thresholded(1).value(), 1e-12);
        assertEquals(100 * 0.5 * 5, bounds.chatterjee(2).value(), 1e-12);
        assertFalse(bounds.thresholded(0.99).hypothesesHold());
    }
}
