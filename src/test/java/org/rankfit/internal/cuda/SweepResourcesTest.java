package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.cuda.SweepParityTest.assertSameTrials;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.internal.seam.DeviceMemoryException;
import org.rankfit.internal.simulate.Trials;
import org.rankfit.internal.sweep.Spec;

/** What a sweep asks of its devices: calls, transfers and memory. */
class SweepResourcesTest extends OnStandIns {
    private static Spec spec(String scenario, int size, int trials) throws IOException {
        return SweepParityTest.spec("'scenario': '" + scenario + "', 'dx': " + size + ", 'trials': " + trials
                + ", 'n': 1000, 'rank': 10, 'sigma': 0.1, 'decay': 1, 'estimators': ['tlse', 'rlse', 'rsc']");
    }

    /** The sweep whose counts the manual gives. */
    static Spec thresholding(int size) throws IOException {
        return SweepParityTest.spec("'scenario': 'regression', 'dx': " + size
                + ", 'n': 1000, 'rank': 10, 'sigma': 0.1, 'decay': 0.5, 'estimators': ['tlse']");
    }

    /** What the second batch of a cell uses, when the pool is filled and the cell's constants are on the device. */
    static Map<StandIn, Long> secondBatch(Spec spec, int items) {
        try (CudaEngine engine = CudaEngine.open(0);
                Trials trials = new Trials(engine, 0, spec.cells().get(0), spec.methods())) {
            trials.run(0, items);
            return StandIn.during(() -> trials.run(items, items));
        }
    }

    @ParameterizedTest
    @CsvSource({"regression, 50, 8, 64", "regression, 20, 8, 129", "regression, 256, 2, 3", "system, 50, 2, 3"})
    void aBatchStaysOnTheDeviceAndMakesAsManyCallsAtAnySize(String scenario, int size, int few, int many)
            throws IOException {
        Map<StandIn, Long> small = secondBatch(spec(scenario, size, 2 * few), few);
        Map<StandIn, Long> large = secondBatch(spec(scenario, size, 2 * many), many);
        assertEquals(small.get(StandIn.CALLS), large.get(StandIn.CALLS));
        assertEquals(0, large.get(StandIn.ALLOCATIONS));
        // An index goes up. Three errors, three ranks and a status come down.
        assertTrue(large.get(StandIn.BYTES_UP) - small.get(StandIn.BYTES_UP) <= (long) many * Double.BYTES);
        assertEquals(many * 7L * Double.BYTES, large.get(StandIn.BYTES_DOWN));
    }

    @Test
    void aSweepUsesEveryDevice() throws IOException {
        StandIn.DEVICES.set(2);
        StandIn.DEVICES_LAUNCHED.set(0);
        try (CudaEngine engine = CudaEngine.open(null)) {
            assertSameTrials(engine, spec("regression", 50, 12));
        }
        assertEquals(0b11, StandIn.DEVICES_LAUNCHED.get());
    }

    @Test
    void aSweepThatRunsOutOfMemoryHalvesItsBatchAndGoesOn() throws IOException {
        Spec spec = spec("regression", 20, 64);
        // A gigabyte seems free, but there is room for only three matrices a trial.
        leaveFree((1 << 30) + 64L * 3 * 20 * 20 * Double.BYTES);
        StandIn.HIDDEN_MEMORY.set(1 << 30);
        try (CudaEngine engine = CudaEngine.open(0)) {
            assertTrue(Trials.batchSize(engine, spec.cells().get(0), null) >= 64);
            assertTrue(StandIn.during(() -> assertSameTrials(engine, spec)).get(StandIn.REFUSED_ALLOCATIONS) > 0);
        }
    }

    @Test
    void aSweepStopsIfOneTrialDoesNotFit() throws IOException {
        Spec spec = spec("regression", 20, 4);
        leaveFree(4096);
        try (CudaEngine engine = CudaEngine.open(0)) {
            assertThrows(DeviceMemoryException.class, () -> assertSameTrials(engine, spec));
        }
    }

    @Test
    void aFailedLaunchEndsASweepOnAllDevices() throws IOException {
        Spec spec = spec("regression", 20, 16);
        StandIn.DEVICES.set(2);
        try (CudaEngine engine = CudaEngine.open(null)) {
            StandIn.FAIL_LAUNCH.set(20);
            Exception failure = assertThrows(IllegalStateException.class, () -> assertSameTrials(engine, spec));
            assertTrue(failure.getMessage().contains("cuLaunchKernel"), failure.getMessage());
        }
    }
}
