package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.cuda.Fixtures.normals;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.opentest4j.AssertionFailedError;

/** What only the real compiler's PTX can show. */
@Tag("ptx")
@EnabledIfEnvironmentVariable(named = "STANDIN_NVRTC", matches = ".+", disabledReason = "needs `mvn -Pnvrtc verify`")
class PtxTest extends OnStandIns {
    @Test
    void parityTestsCatchAFaultInThePtx() {
        assertRootsAgree();
        StandIn.PLANTED_FAULT.set(1);
        assertThrows(AssertionFailedError.class, PtxTest::assertRootsAgree);
    }

    private static void assertRootsAgree() {
        try (CudaEngine engine = CudaEngine.open(0)) {
            Fixtures.assertParity(
                    engine, 2, 1e-15, w -> normals(w, 3, 3).square().plus(1).sqrt());
        }
    }

    /** The lower limits are what a Gram matrix and the draws alone take, and show that the counters count. */
    @Test
    void aTrialAtOrder50StaysWithinItsBudget() throws IOException {
        StandIn.COUNTING.set(1);
        Map<StandIn, Long> used = SweepResourcesTest.secondBatch(SweepResourcesTest.thresholding(50), 16);
        long flops = used.get(StandIn.FLOPS) / 16;
        long bytes = used.get(StandIn.GLOBAL_BYTES) / 16;
        assertTrue(flops > 125_000 && flops <= 3_000_000, flops + " operations");
        assertTrue(bytes > 40_000 && bytes <= 300_000, bytes + " bytes");
    }
}
