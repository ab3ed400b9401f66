package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.rankfit.device.Backend;
import org.rankfit.testing.TestBackends;

/** Fails a test that breaks a rule of the stand-ins, and a run that leaves anything allocated. It sees all tests. */
public final class StandInAudit implements AfterEachCallback {
    private long violations;

    @Override
    public void afterEach(ExtensionContext context) {
        if (StandIn.isPresent()) {
            context.getRoot().getStore(ExtensionContext.Namespace.GLOBAL).getOrComputeIfAbsent(EndOfRun.class);
            long before = violations;
            violations = StandIn.VIOLATIONS.get();
            assertEquals(before, violations, "broken rules, which standard error lists");
        }
    }

    static final class EndOfRun implements AutoCloseable {
        @Override
        public void close() {
            TestBackends.all().forEach(Backend::close);
            assertEquals(0, StandIn.LIVE_RESOURCES.get(), "live allocations, handles and contexts");
            assertEquals(0, StandIn.VIOLATIONS.get(), "broken rules, which standard error lists");
        }
    }
}
