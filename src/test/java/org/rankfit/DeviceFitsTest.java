package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankfit.device.Backend;
import org.rankfit.device.DeviceBatch;
import org.rankfit.device.HostBatch;
import org.rankfit.device.Scope;
import org.rankfit.device.Status;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.TestBackends;

/** Fits of flat and device batches against those of the same rows, one by one, on the ejml backend. */
class DeviceFitsTest {
    private static final Regression LEAST_SQUARES = Regression.using(Estimator.leastSquares());

    @SuppressWarnings("ArrayRecordComponent")
    private record Data(double[][][] x, double[][][] y) {
        /** Features of unlike scales and means, and a signal of rank 2. */
        static Data of(int items, int rows, int dx, int dy, double noise) {
            Random random = new Random(rows);
            Data data = new Data(new double[items][rows][dx], new double[items][rows][dy]);
            for (int item = 0; item < items; item++) {
                for (int i = 0; i < rows; i++) {
                    double[] x = data.x[item][i];
                    Arrays.setAll(x, j -> (j + 1) * random.nextGaussian() + j);
                    Arrays.setAll(data.y[item][i], j -> 50 * (x[j % 2] - x[2] + 1 + noise * random.nextGaussian()));
                }
            }
            return data;
        }
    }

    @OnEachBackend
    void everyEstimator(Backend backend) {
        Data data = Data.of(2, 60, 5, 4, 0.3);
        Catalogue.all().forEach(method -> {
            Estimator estimator = method.rankRole().isRequired()
                    ? Estimator.named(method.label(), 2)
                    : Estimator.named(method.label());
            assertSameFits(backend, Regression.using(estimator), data);
            if (method.penaltyUnits() != null) {
                assertSameFits(backend, Regression.using(estimator.withPenalty(30)), data);
            }
        });
    }

    @OnEachBackend
    void everySetting(Backend backend) {
        Data data = Data.of(2, 60, 5, 4, 0.3);
        for (Estimator estimator : List.of(
                Estimator.shrinkage(),
                Estimator.thresholded(),
                Estimator.ridge().withPenalty(9))) {
            Regression plain = Regression.using(estimator);
            Stream.of(
                            plain.withIntercept(false),
                            plain.withStandardize(true),
                            plain.withSigma(15).withDelta(0.2),
                            plain.withStandardize(true).withSigma(15).withIntercept(false))
                    .forEach(regression -> assertSameFits(backend, regression, data));
        }
        assertSameFits(backend, Regression.using(Estimator.autoRanked("shrinkage")), data);
    }

    @OnEachBackend
    void fewRowsAndNoNoise(Backend backend) {
        for (Data data : List.of(
                Data.of(2, 5, 8, 3, 0.3),
                Data.of(2, 8, 5, 6, 0.3),
                Data.of(2, 7, 3, 9, 0.3),
                Data.of(2, 6, 5, 3, 0.3))) {
            assertSameFits(backend, Regression.using(Estimator.shrinkage()), data);
        }
        assertSameFits(backend, LEAST_SQUARES, Data.of(2, 50, 5, 4, 0));
    }

    @OnEachBackend
    void awkwardItemsAmongSoundOnes(Backend backend) {
        Data data = Data.of(5, 40, 4, 3, 0.3);
        for (int i = 0; i < 40; i++) {
            data.x[1][i][3] = data.x[1][i][0];
            data.x[2][i][1] = 0.1;
            data.y[3][i][0] = 7;
            for (int j = 0; j < 4; j++) {
                data.x[4][i][j] *= 1e170;
            }
        }
        assertSameFits(backend, LEAST_SQUARES, data);
        assertSameFits(backend, Regression.using(Estimator.shrinkage()), data);
    }

    @OnEachBackend
    void anItemThatIsNotFiniteFailsAlone(Backend backend) {
        Data data = Data.of(2, 40, 4, 3, 0.3);
        data.y[0][5][1] = Double.POSITIVE_INFINITY;
        try (Scope scope = backend.openScope()) {
            DeviceBatch x = scope.upload(HostBatch.of(data.x));
            DeviceBatch y = scope.upload(HostBatch.of(data.y));
            DeviceFits fits = LEAST_SQUARES.fitAllOnDevice(x, y);
            for (DeviceBatch part : List.of(fits.coefficients(), fits.intercepts(), fits.ranks())) {
                assertEquals(List.of(Status.NOT_FINITE, Status.OK), part.statuses());
            }
            List<Outcome<Fit>> outcomes = LEAST_SQUARES.fitAll(x, y);
            assertTrue(outcomes.get(0).failure().orElseThrow().contains("finite"));
            assertTrue(outcomes.get(1).failure().isEmpty());
        }
    }

    @OnEachBackend
    void shapesThatCannotBeFittedAreRefused(Backend backend) {
        try (Scope scope = backend.openScope();
                Scope other = backend.openScope()) {
            DeviceBatch x = scope.randomNormal(2, 4, 3, 1);
            for (DeviceBatch y : List.of(
                    scope.randomNormal(2, 5, 3, 2), scope.randomNormal(3, 4, 3, 2), other.randomNormal(2, 4, 3, 2))) {
                assertThrows(IllegalArgumentException.class, () -> LEAST_SQUARES.fitAllOnDevice(x, y));
                assertThrows(IllegalArgumentException.class, () -> LEAST_SQUARES.fitAll(x, y));
            }
            for (Estimator estimator : List.of(Estimator.thresholded(), Estimator.named("rlse", 4))) {
                assertThrows(IllegalArgumentException.class, () -> Regression.using(estimator)
                        .fitAllOnDevice(x, x));
            }
        }
    }

    @OnEachBackend
    void flatBatches(Backend backend) {
        // y = 2x + 1 in the first set, and y = -x in the second.
        HostBatch x = HostBatch.ofRowMajor(2, 3, 1, new float[] {0, 1, 2, 0.5f, 1.5f, 4});
        HostBatch y = HostBatch.ofRowMajor(2, 3, 1, new double[] {1, 3, 5, -0.5, -1.5, -4});
        List<Outcome<Fit>> fits = LEAST_SQUARES.fitAll(backend, x, y);
        assertEquals(2, fits.get(0).fit().coefficients().get(0, 0), 1e-14);
        assertEquals(1, fits.get(0).fit().intercept()[0], 1e-14);
        assertEquals(-1, fits.get(1).fit().coefficients().get(0, 0), 1e-14);
        assertThrows(IllegalArgumentException.class, () -> HostBatch.ofRowMajor(2, 3, 1, new double[7]));
        assertThrows(IllegalArgumentException.class, () -> HostBatch.ofRowMajor(1, 1 << 16, 1 << 16, new float[0]));
    }

    private static void assertSameFits(Backend backend, Regression regression, Data data) {
        try (Scope scope = backend.openScope()) {
            DeviceBatch x = scope.upload(HostBatch.of(data.x));
            DeviceBatch y = scope.upload(HostBatch.of(data.y));
            DeviceFits kept = regression.fitAllOnDevice(x, y);
            List<Outcome<Fit>> whole = regression.fitAll(x, y);
            IntStream.range(0, x.items()).forEach(item -> {
                Fit expected =
                        regression.fit(TestBackends.shared("ejml"), Matrix.of(data.x[item]), Matrix.of(data.y[item]));
                String where = expected + ", item " + item;
                double[] coefficients = expected.coefficients().toRowMajor();
                assertClose(coefficients, kept.coefficients().download().toRowMajor(item), where);
                assertClose(coefficients, whole.get(item).fit().coefficients().toRowMajor(), where);
                assertClose(expected.intercept(), kept.intercepts().download().toRowMajor(item), where);
                assertEquals(expected.rank(), kept.ranks().download().get(item, 0, 0), where);
            });
        }
    }

    private static void assertClose(double[] expected, double[] actual, String where) {
        double largest = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
        assertArrayEquals(expected, actual, 1e-7 * largest, where);
    }
}
