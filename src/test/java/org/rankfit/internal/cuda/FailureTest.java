package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.cuda.Fixtures.compute;
import static org.rankfit.internal.cuda.Fixtures.normals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.DeviceMemoryException;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.GramSums;
import org.rankfit.internal.seam.RandomStream;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Workspace;

/** Injected failures: each must surface, name its call, leak nothing and leave the backend usable. */
class FailureTest extends OnStandIns {
    /** Reaches every library call that the backend makes for these many items, with few kernels. */
    private static Batch everyCall(Workspace w) {
        Batch a = w.draw(Distribution.NORMAL, new RandomStream(1, 0), w.scalar(0), 0, 70, 2)
                .plus(normals(w, 70, 2));
        Batch r = Decompositions.cholesky(a.gram());
        Batch wide = Decompositions.cholesky(w.identity(65).gram());
        Spectrum spectrum = Spectrum.of(r);
        Batch result = Decompositions.solve(r, Decompositions.triangularize(r).gram())
                .propagate(Decompositions.triangularize(a).gram(), w.filled(1, 2, 1))
                .plus(spectrum.project(
                                r, spectrum.valuesAbove(w.scalar(0), 1).above(0).sum())
                        .square())
                .plus(Decompositions.eigen(a.gram()).values())
                .plus(Decompositions.spectralNorm(Decompositions.invert(wide)))
                .plus(Decompositions.svd(r).values());
        if (w.items() > 1) {
            return result;
        }
        RowBlock rows = RowBlock.of(normals(1, 3, 1).get(0));
        GramSums sums = GramSums.of(w, new GramSums.Plan(1, 1, new Dense(1, 2), true));
        sums.add(new Chunk(rows, rows, null));
        return result.plus(sums.total(true).diagonal().sum())
                .plus(Decompositions.singularValues(w.filled(11_000, 2, 1)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void everyReturnCodeIsChecked(int items) {
        // With the kernels in the cache, every round makes the same calls.
        try (CudaEngine engine = CudaEngine.open(0)) {
            compute(engine, items, FailureTest::everyCall);
        }
        int failures = 0;
        for (boolean failed = true; failed; ) {
            StandIn.FAIL_CALL.set(failures + 1);
            try (CudaEngine engine = CudaEngine.open(0)) {
                compute(engine, items, FailureTest::everyCall);
                assertTrue(StandIn.FAIL_CALL.get() > 0, "the failure of call " + (failures + 1) + " was ignored");
                StandIn.FAIL_CALL.set(0);
                failed = false;
            } catch (IllegalStateException | UnsupportedOperationException e) {
                assertTrue(e.getMessage().matches(".*\\b(cu|nvrtc)\\w+ .*failed with .*"), e.getMessage());
                failures++;
            }
            assertNothingLeft();
        }
        assertTrue(failures > 150, "only " + failures + " calls were made");
    }

    @Test
    void aFailedLaunchNamesItsKernelAndTheBackendGoesOn() {
        try (CudaEngine engine = CudaEngine.open(0)) {
            StandIn.FAIL_LAUNCH.set(1);
            Exception failure = assertThrows(
                    IllegalStateException.class,
                    () -> compute(engine, 2, w -> Decompositions.singularValues(normals(w, 40, 4))));
            assertEquals(
                    "cuLaunchKernel of jacobi_shared failed with CUDA_ERROR_LAUNCH_FAILED (719)", failure.getMessage());
            Fixtures.assertParity(engine, 1, 1e-10, FailureTest::everyCall);
        }
    }

    @Test
    void aRefusedAllocationIsRetriedOrReported() {
        long before = StandIn.ALLOCATIONS.get();
        List<Dense> expected;
        try (CudaEngine engine = CudaEngine.open(0)) {
            expected = compute(engine, 1, FailureTest::everyCall);
        }
        long allocations = StandIn.ALLOCATIONS.get() - before;
        int reported = 0;
        for (int n = 1; n <= allocations; n++) {
            try (CudaEngine engine = CudaEngine.open(0)) {
                StandIn.FAIL_ALLOCATION.set(n);
                Fixtures.assertClose(expected, compute(engine, 1, FailureTest::everyCall), 0);
            } catch (DeviceMemoryException e) {
                assertTrue(e.getMessage().contains("cuMemAlloc"), e.getMessage());
                reported++;
            }
            StandIn.FAIL_ALLOCATION.set(0);
            assertNothingLeft();
        }
        assertTrue(reported < allocations, "none was retried");
    }

    @ParameterizedTest
    @EnumSource(names = {"UNCONVERGED_ITEM", "SKEWED_ITEM"})
    void whatTheBatchedSvdGetsWrongIsRedoneOnTheDevice(StandIn fault) {
        fault.set(2);
        try (CudaEngine engine = CudaEngine.open(0)) {
            for (int[] shape : new int[][] {{1, 1}, {7, 4}, {3, 9}, {32, 32}}) {
                SvdTest.assertDecomposes(engine, 3, w -> normals(w, shape[0], shape[1]));
            }
        }
    }

    @Test
    void otherItemsThatDoNotConvergeAreReportedAsFailed() {
        StandIn.UNCONVERGED_ITEM.set(2);
        try (CudaEngine engine = CudaEngine.open(0);
                Workspace w = Workspace.open(engine, 2, 1)) {
            double[] small = Decompositions.eigen(w.identity(3)).values().downloadScalars();
            assertFalse(Double.isNaN(small[0]));
            assertEquals(Double.NaN, small[1]);
            assertEquals(
                    Double.NaN, Decompositions.eigen(w.identity(257)).vectors().downloadScalars()[0]);
            assertEquals(
                    Double.NaN, Decompositions.singularValues(w.identity(257)).downloadScalars()[0]);
        }
    }
}
