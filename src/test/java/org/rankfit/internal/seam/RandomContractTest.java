package org.rankfit.internal.seam;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source32.Philox4x32;
import org.junit.jupiter.api.Test;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.host.Philox;
import org.rankfit.testing.Batches;
import org.rankfit.testing.OnEachBackend;

class RandomContractTest {
    private static final RandomStream STREAM = new RandomStream(0x89AB_CDEF_0123_4567L, 200);
    private static final double[] TRIALS = {3, 0, 0x1p40 + 5, 77, 0x1p31};

    @OnEachBackend
    void streamsAreThoseOfCommonsRng(Backend backend) {
        // The second run crosses a carry between the counter's words.
        for (long first : new long[] {0, (1L << 34) - 40}) {
            Batches.inEachBatchSize(backend, workspace -> {
                Batch trials = workspace.scalars(Arrays.copyOf(TRIALS, workspace.items()));
                List<Dense> uniforms = workspace
                        .draw(Distribution.UNIFORM, STREAM, trials, first, 23, 25)
                        .download();
                List<Dense> normals = workspace
                        .draw(Distribution.NORMAL, STREAM, trials, first, 23, 25)
                        .download();
                for (int item = 0; item < workspace.items(); item++) {
                    for (int e = 0; e < 23 * 25; e++) {
                        long[] words = words((long) TRIALS[item], (first + e) / 4);
                        assertEquals(
                                ((double) words[e % 4] + 0.5) / 0x1p32,
                                uniforms.get(item).values()[e]);
                        assertEquals(normal(words, e % 4), normals.get(item).values()[e], 1e-14);
                    }
                }
            });
        }
    }

    @OnEachBackend
    void bartlettFactorsAreMadeOfTheirStream(Backend backend) {
        for (int degrees : new int[] {1, 7, 37, 1000}) {
            Batches.inEachBatchSize(backend, workspace -> {
                Batch trials = workspace.scalars(Arrays.copyOf(TRIALS, workspace.items()));
                List<Dense> factors =
                        workspace.bartlett(STREAM, trials, degrees, 37).download();
                for (int item = 0; item < workspace.items(); item++) {
                    assertBartlett((long) TRIALS[item], degrees, factors.get(item));
                }
            });
        }
    }

    private static void assertBartlett(long trial, int degrees, Dense factor) {
        assertEquals(Math.min(degrees, factor.columns()), factor.rows());
        int used = 0;
        for (int i = 0; i < factor.rows(); i++) {
            for (int j = 0; j < i; j++) {
                assertEquals(0, factor.get(i, j));
            }
            assertEquals(Math.sqrt(new Philox().chiSquare(STREAM, trial, i, degrees - i)), factor.get(i, i), 1e-12);
            for (int j = i + 1; j < factor.columns(); j++, used++) {
                assertEquals(normal(words(trial, used / 4), used % 4), factor.get(i, j), 1e-14);
            }
        }
    }

    @Test
    void theTransformsHaveTheirDistributions() {
        Philox philox = new Philox();
        KolmogorovSmirnovTest test = new KolmogorovSmirnovTest();
        double[] sample = new double[40_000];
        double limit = 1.95 / Math.sqrt(sample.length); // exceeded with probability 0.001
        philox.normals(STREAM, 1, 0, sample.length / 4, sample);
        assertTrue(test.kolmogorovSmirnovStatistic(new NormalDistribution(), sample) < limit);
        for (int degrees : new int[] {1, 2, 3, 950}) {
            Arrays.setAll(sample, trial -> philox.chiSquare(STREAM, trial, 4, degrees));
            assertTrue(test.kolmogorovSmirnovStatistic(new ChiSquaredDistribution(degrees), sample) < limit);
        }
    }

    private static double normal(long[] words, int index) {
        long first = words[index & 2];
        long second = words[(index & 2) + 1];
        double radius = Math.sqrt(-2 * Math.log(((double) (first * 256 + (second >> 24)) + 0.5) / 0x1p40));
        double angle = 2 * Math.PI * ((double) (second % (1 << 24)) + 0.5) / 0x1p24;
        return radius * (index % 2 == 0 ? Math.cos(angle) : Math.sin(angle));
    }

    /** Commons RNG steps its counter before each block. */
    private static long[] words(long trial, long block) {
        long before = (block | (long) STREAM.id() << 56) - 1;
        long key = STREAM.key();
        UniformRandomProvider generator = new Philox4x32(new int[] {
            (int) key, (int) (key >>> 32), (int) before, (int) (before >>> 32), (int) trial, (int) (trial >>> 32)
        });
        long[] words = new long[4];
        Arrays.setAll(words, i -> Integer.toUnsignedLong(generator.nextInt()));
        return words;
    }
}
