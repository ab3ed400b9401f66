package org.rankfit.internal.cpu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.rankfit.internal.base.Threads;
import org.rankfit.internal.host.HostBuffer;
import org.rankfit.internal.seam.Kernels;
import org.rankfit.testing.Reference;

/** The build runs the contract once for each number of lanes, and once without the Vector API. This proves which ran. */
@Tag("contract")
class SimdSupportTest {
    @Test
    void theKernelsAreThoseThatTheJvmOptionsAskFor() {
        try (CpuEngine engine = new CpuEngine(1);
                Kernels batch = engine.open(3, 8)) {
            if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
                assertNull(SimdSupport.HERE.simd());
                assertEquals(CpuKernels.class, batch.getClass());
                assertTrue(engine.notes().get(0).contains("--add-modules=jdk.incubator.vector"));
                return;
            }
            Simd simd = SimdSupport.HERE.simd();
            assertNotNull(simd, SimdSupport.HERE.missing());
            assertEquals(Integer.getInteger("rankfit.lanes", simd.lanes()), simd.lanes());
            assertEquals("LaneKernels", batch.getClass().getSimpleName());
        }
    }

    @Test
    void graalIsNotTakenForC2() {
        Map<String, String> c2 = Map.of("UseCompiler", "true", "TieredStopAtLevel", "4", "UseFMA", "true");
        assertEquals("", SimdSupport.compilerObstacle(flag -> c2.getOrDefault(flag, "")));
        assertTrue(SimdSupport.compilerObstacle(
                        flag -> flag.equals("UseJVMCICompiler") ? "true" : c2.getOrDefault(flag, ""))
                .contains("Graal"));
    }

    /** Through the seam, a failure of the solver would be hidden by the true SVD that stands behind it. */
    @Test
    void theEigenSolverNeedsNoFallbackAtThePapersSize() {
        int n = 50;
        Random random = new Random(5);
        double[][] spectra = new double[3][n];
        Arrays.setAll(spectra[0], j -> 1.0 / (j + 1));
        Arrays.setAll(spectra[1], j -> j < 10 ? 1 : 0);
        Arrays.setAll(spectra[2], j -> Math.pow(0.5, j));
        Simd simd = SimdSupport.HERE.simd();
        try (CpuEngine engine = new CpuEngine(1);
                CpuKernels kernels =
                        (CpuKernels) (simd == null ? engine.open(3, n) : simd.open(Threads.CALLER_ONLY, 3))) {
            HostBuffer[] copies = {kernels.allocate(n, n), kernels.allocate(n, n)};
            for (int item = 0; item < 3; item++) {
                var root = Reference.withSingularValues(random, n, n, spectra[item]);
                double[] gram = Arrays.stream(root.transpose().multiply(root).getData())
                        .flatMapToDouble(Arrays::stream)
                        .toArray();
                copies[0].write(item, gram);
                copies[1].write(item, gram);
            }
            HostBuffer floor = kernels.allocate(1, 1);
            kernels.fill(0, floor);
            HostBuffer largest = kernels.allocate(1, 1);
            HostBuffer values = kernels.allocate(n, 1);
            kernels.eigenSolver().largest(copies[0], largest);
            kernels.eigenSolver().begin(copies[1], false).values(floor, n, values);
            for (int item = 0; item < 3; item++) {
                assertEquals(1, largest.get(item, 0), 1e-13);
                for (int j = 0; j < n; j++) {
                    assertEquals(spectra[item][j] * spectra[item][j], values.get(item, j), 1e-13);
                }
            }
        }
    }
}
