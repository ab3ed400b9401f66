package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.EnumSet;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;

/** The base of tests that steer the stand-ins. After each, their settings are restored and nothing may be left. */
@Tag("stand-in")
abstract class OnStandIns {
    private Map<StandIn, Long> before;

    @BeforeEach
    void remember() {
        if (!StandIn.isPresent()) {
            throw Fixtures.skip("the CUDA stand-ins need g++, Linux on x86-64, and `mvn verify` or src/test/cuda/run");
        }
        before = StandIn.snapshot();
    }

    @AfterEach
    void restore() {
        if (before != null) {
            EnumSet.range(StandIn.DEVICES, StandIn.COUNTING).forEach(knob -> knob.set(before.get(knob)));
            assertNothingLeft();
        }
    }

    /** Shrinks device 0, on which the backend that other tests share may hold memory. */
    static void leaveFree(long bytes) {
        StandIn.MEMORY.set(StandIn.USED_BYTES.get() + bytes);
    }

    void assertNothingLeft() {
        assertEquals(before.get(StandIn.VIOLATIONS), StandIn.VIOLATIONS.get(), "broken rules");
        assertEquals(before.get(StandIn.LIVE_RESOURCES), StandIn.LIVE_RESOURCES.get(), "live resources");
    }
}
