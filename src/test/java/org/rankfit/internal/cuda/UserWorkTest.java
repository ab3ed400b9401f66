package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.Estimator;
import org.rankfit.Matrix;
import org.rankfit.Regression;
import org.rankfit.device.Backend;
import org.rankfit.device.DeviceBatch;
import org.rankfit.device.Scope;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.seam.Effort;

/** What calls from Java ask of a device, and when {@code auto} asks anything at all. */
class UserWorkTest extends OnStandIns {
    private static final Regression THRESHOLDED = Regression.using(Estimator.thresholded());

    private static Matrix normals(int rows, int columns) {
        return Matrix.ofRowMajor(
                rows, columns, Fixtures.normals(1, rows, columns).get(0).values());
    }

    @Test
    void aSmallFitMakesNoCallAtAll() {
        Map<StandIn, Long> used = StandIn.during(() -> {
            try (Backend backend = Backend.named("auto", 2)) {
                assertEquals(
                        "cpu",
                        THRESHOLDED
                                .fit(backend, normals(5000, 30), normals(5000, 20))
                                .backend());
            }
        });
        assertEquals(0, used.get(StandIn.CALLS));
    }

    /** Capability 80 has the rate of an A100, and 75 that of a T4. */
    @ParameterizedTest
    @CsvSource({"80, 2, 1e6, cuda", "80, 2, 1e3, cpu", "75, 2, 1e6, cpu", "80, 256, 1e9, cpu"})
    void trialsGoByTheirNumberAndTheRates(int capability, int threads, double trials, String expected) {
        StandIn.CAPABILITY.set(capability);
        StandIn.DEVICES.set(1);
        try (Backend backend = Backend.named("auto", threads)) {
            Effort effort = Effort.ofEstimate(50, 50).times(trials);
            assertEquals(
                    expected, DeviceAccess.engine(backend).chosenFor(effort).name());
        }
    }

    @Test
    void rowsGoToTheDeviceOnlyIfTheyAreWorthTheBus() {
        try (Backend backend = Backend.named("auto", 2)) {
            assertEquals(
                    "cuda",
                    DeviceAccess.engine(backend)
                            .chosenFor(Effort.ofFit(1e6, 1000, 1000))
                            .name());
            assertEquals(
                    "cpu",
                    DeviceAccess.engine(backend)
                            .chosenFor(Effort.ofFit(1e10, 10, 10))
                            .name());
        }
    }

    @Test
    void aDeviceThatDoesNotStartLeavesTheJobToTheHost() {
        StandIn.DEVICES.set(0);
        try (Backend backend = Backend.named("auto", 2)) {
            assertEquals("cpu", backend.name());
        }
    }

    @Test
    void fitsThatStayOnTheDeviceSendBackAFewFlags() {
        try (Backend backend = Backend.named("cuda:0");
                Scope scope = backend.openScope()) {
            DeviceBatch x = scope.randomNormal(6, 100, 10, 1);
            DeviceBatch y = x.times(scope.randomNormal(6, 10, 8, 2)).plus(scope.randomNormal(6, 100, 8, 3));
            Map<StandIn, Long> used = StandIn.during(() -> THRESHOLDED.fitAllOnDevice(x, y));
            assertEquals(6L * 4 * Double.BYTES, used.get(StandIn.BYTES_DOWN));
            assertEquals(0, used.get(StandIn.BYTES_UP));
        }
    }

    @Test
    void theRowsOfALargeFitGoUpOnceOnTheStream() {
        Matrix x = normals(40_000, 30);
        Matrix y = normals(40_000, 3);
        Regression leastSquares = Regression.using(Estimator.leastSquares());
        try (Backend backend = Backend.named("cuda:0");
                Backend reference = Backend.named("ejml")) {
            double[] expected = leastSquares.fit(reference, x, y).coefficients().toRowMajor();
            Map<StandIn, Long> used = StandIn.during(() -> {
                Set<String> trace = StandIn.traceOf(() -> assertArrayEquals(
                        expected, leastSquares.fit(backend, x, y).coefficients().toRowMajor(), 1e-13));
                assertTrue(trace.containsAll(Set.of("cuMemcpyHtoDAsync_v2", "centre_rows", "cublasDsyrk_v2")));
            });
            long rows = 40_000L * 33 * Double.BYTES;
            assertTrue(
                    used.get(StandIn.BYTES_UP) < 1.01 * rows && used.get(StandIn.BYTES_DOWN) < 0.01 * rows,
                    used.toString());
        }
    }
}
