package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.cuda.Fixtures.assertParity;
import static org.rankfit.internal.cuda.Fixtures.compute;
import static org.rankfit.internal.cuda.Fixtures.normals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.DeviceMemoryException;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Workspace;

/** Choosing devices, sharing them, and their memory. */
class CudaEngineTest extends OnStandIns {
    @ParameterizedTest
    @CsvSource({
        "DEVICES, 0, , sees no CUDA device",
        "DRIVER_VERSION, 11080, , 'supports CUDA 11.8, but 12 is needed'",
        "CAPABILITY, 37, , cannot compile for sm_37",
        "DEVICES, 2, 2, no device cuda:2; choose from cuda:0",
        "DEVICES, 2, -1, no device cuda:-1",
        "MEMORY, 0, , out of memory"
    })
    void saysInOneLineWhyItCannotBeUsed(StandIn knob, long value, Integer device, String reason) {
        knob.set(value);
        String message = assertThrows(UnsupportedOperationException.class, () -> CudaEngine.open(device))
                .getMessage();
        assertTrue(message.contains(reason) && message.lines().count() == 1, message);
    }

    /** With 48 KB of shared memory, with 64 KB, and newer than NVRTC. */
    @ParameterizedTest
    @ValueSource(ints = {61, 75, 120})
    void runsOnOldAndNewDevices(int capability) {
        StandIn.CAPABILITY.set(capability);
        try (CudaEngine engine = CudaEngine.open(null)) {
            SvdTest.assertDecomposes(engine, 2, w -> normals(w, 64, 64));
        }
    }

    @Test
    void aNumberPicksOneDevice() {
        StandIn.DEVICES.set(3);
        StandIn.DEVICES_LAUNCHED.set(0);
        try (CudaEngine engine = CudaEngine.open(1)) {
            assertEquals("cuda:1 Host stand-in, not a GPU (sm_" + StandIn.CAPABILITY.get() + ")", engine.device());
            assertEquals(1, engine.workers());
            assertEquals(0b010, StandIn.DEVICES_LAUNCHED.get());
        }
    }

    @Test
    void oneThreadCanAlternateBetweenDevices() {
        StandIn.DEVICES.set(2);
        StandIn.DEVICES_LAUNCHED.set(0);
        try (CudaEngine engine = CudaEngine.open(null);
                Workspace first = Workspace.openForWorker(engine, 0, 1, 1);
                Workspace second = Workspace.openForWorker(engine, 1, 1, 1)) {
            Batch a = first.range(4).gram();
            Batch b = second.range(5).gram();
            assertEquals(14, a.downloadScalars()[0]);
            assertEquals(30, b.downloadScalars()[0]);
            assertEquals(0b11, StandIn.DEVICES_LAUNCHED.get());
        }
    }

    @Test
    void threadsCanShareADevice() {
        try (CudaEngine engine = CudaEngine.open(0)) {
            Runnable work = () -> {
                for (int size = 1; size < 20; size++) {
                    int columns = size;
                    assertParity(
                            engine,
                            2,
                            1e-12,
                            w -> Decompositions.singularValues(
                                    normals(w, 9, columns).plus(1)));
                }
            };
            CompletableFuture.allOf(
                            Stream.generate(() -> CompletableFuture.runAsync(work, task -> new Thread(task).start()))
                                    .limit(4)
                                    .toArray(CompletableFuture[]::new))
                    .join();
        }
    }

    @Test
    void aSecondWorkspaceReusesTheMemoryOfTheFirst() {
        try (CudaEngine engine = CudaEngine.open(0)) {
            Runnable work = () ->
                    compute(engine, 5, w -> Decompositions.svd(normals(w, 9, 7)).u());
            assertTrue(StandIn.during(work).get(StandIn.ALLOCATIONS) > 0);
            assertEquals(0, StandIn.during(work).get(StandIn.ALLOCATIONS));
        }
    }

    @Test
    void idleMemoryGivesWayToANewShape() {
        leaveFree(1 << 20);
        try (CudaEngine engine = CudaEngine.open(0)) {
            for (int rows : new int[] {50_000, 100_000, 100_001}) {
                assertEquals(
                        rows,
                        compute(engine, 1, w -> w.filled(rows - 1, 1, 1)
                                        .onTopOf(w.scalar(1))
                                        .sum())
                                .get(0)
                                .values()[0]);
            }
            assertThrows(DeviceMemoryException.class, () -> compute(engine, 2, w -> w.filled(100_000, 1, 1)));
        }
    }

    @Test
    void batchesAreSizedFromFreeMemory() {
        leaveFree(32_000_000);
        try (CudaEngine engine = CudaEngine.open(0);
                Workspace workspace = Workspace.open(engine, 1, 1)) {
            assertEquals(1000, engine.batchSize(10, 1000));
            assertEquals(1, engine.batchSize(10, Long.MAX_VALUE));
            assertEquals(Operation.MAX_CHUNK, engine.batchSize(1, 1));
            workspace.filled(2_000_000, 1, 0).assign(0, 0, workspace.scalar(1));
            assertEquals(500, engine.batchSize(10, 1000));
        }
    }

    @Test
    void closingFreesWhatAnOpenWorkspaceHolds() {
        CudaEngine engine = CudaEngine.open(0);
        try (Workspace workspace = Workspace.open(engine, 1, 1)) {
            Batch left = workspace.range(3);
            engine.close();
            assertNothingLeft();
            assertThrows(IllegalStateException.class, left::download);
            assertThrows(IllegalStateException.class, () -> engine.open(1, 1));
        }
        engine.close();
    }

    @Test
    void constantsAndShortVectorsNeedNoCopyAndAChainIsOneLaunch() {
        try (CudaEngine engine = CudaEngine.open(0);
                Workspace workspace = Workspace.open(engine, 500, 1)) {
            Map<StandIn, Long> used = StandIn.during(
                    () -> workspace.range(64).times(2).plus(1).sqrt().sum());
            assertEquals(2, used.get(StandIn.LAUNCHES));
            assertEquals(0, used.get(StandIn.BYTES_UP));
        }
    }

    @ParameterizedTest
    @CsvSource({"80, 20", "80, 64", "61, 80"})
    void factorisationsMakeAsManyCallsForAnyNumberOfItemsAndReadNothingBack(int capability, int size) {
        StandIn.CAPABILITY.set(capability);
        assertEquals(callsToFactorise(2, size), callsToFactorise(3, size));
    }

    private static long callsToFactorise(int items, int size) {
        try (CudaEngine engine = CudaEngine.open(0);
                Workspace workspace = Workspace.open(engine, items, size)) {
            Batch a = normals(workspace, size, size);
            Runnable work = () -> workspace.scoped(() -> {
                Decompositions.solve(Decompositions.cholesky(a.gram()), Decompositions.triangularize(a));
                Decompositions.eigen(a.gram());
                Decompositions.svd(a);
            });
            work.run();
            Map<StandIn, Long> used = StandIn.during(work);
            assertEquals(0, used.get(StandIn.BYTES_DOWN));
            return used.get(StandIn.CALLS);
        }
    }

    @Test
    void oneLargeMatrixTakesNoBatchedRoutine() {
        try (CudaEngine engine = CudaEngine.open(0)) {
            Set<String> trace = StandIn.traceOf(() -> compute(engine, 1, w -> {
                Batch a = normals(w, 400, 300);
                Batch r = Decompositions.cholesky(a.gram());
                Spectrum.of(Decompositions.solve(
                                r, Decompositions.triangularize(a).dot(r)))
                        .valuesAbove(w.scalar(1), 3);
                return Decompositions.spectralNorm(Decompositions.invert(r));
            }));
            assertTrue(trace.containsAll(Set.of("cublasDsyrk_v2", "syevd V", "syevd N")), trace.toString());
            assertTrue(trace.stream().noneMatch(call -> call.matches(".*(Batched|gesvd).*")), trace.toString());
        }
    }

    @Test
    void aSecondEngineCompilesNothing() {
        CudaEngine.open(0).close();
        assertEquals(0, StandIn.during(() -> CudaEngine.open(0).close()).get(StandIn.COMPILATIONS));
    }

    @Test
    void cachedKernelsAreKeptApartBySourceAndArchitecture() {
        CudaEngine.open(0).close();
        String inputs = KernelCompiler.inputs("solve.cu", 80);
        assertTrue(inputs.startsWith("NVRTC 0.") && inputs.contains(KernelCompiler.source("common.cuh")));
        assertNotEquals(inputs, KernelCompiler.inputs("solve.cu", 86));
        assertNotEquals(inputs, KernelCompiler.inputs("reduce.cu", 80));
    }

    @Test
    void missingBuiltinsAreNamed() {
        CudaEngine.open(0).close();
        StandIn.MISSING_BUILTINS.set(1);
        String message = assertThrows(UnsupportedOperationException.class, () -> KernelCompiler.compile("solve.cu", 80))
                .getMessage();
        assertTrue(message.contains("libnvrtc-builtins") && message.contains("LD_LIBRARY_PATH"), message);
    }

    @Test
    void nativesAreLoadedFromAPrivateFolderAndRemoved() throws IOException {
        CudaEngine.open(0).close();
        List<String> mapped = Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .filter(line -> line.contains("libJCu") || line.contains("libJNvrtc"))
                .toList();
        assertFalse(mapped.isEmpty());
        mapped.forEach(line -> assertTrue(line.contains("/rankfit-jcuda") && line.endsWith("(deleted)"), line));
        assertFalse(System.getProperty("java.io.tmpdir").contains("rankfit-jcuda"));
    }
}
