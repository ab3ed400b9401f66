package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.internal.ejml.EjmlEngine;
import org.rankfit.internal.seam.Engine;
import org.rankfit.testing.TestBackends;

class BackendsCheckTest {
    @Test
    @Tag("contract")
    void theBackendsUnderTestPass() {
        String output = Run.of("backends", "--check").output();
        for (String name : TestBackends.names()) {
            assertTrue(name.equals("ejml") || output.contains(name.replaceFirst(":.*", "") + " against ejml"), output);
        }
        assertFalse(output.contains("FAILED"), output);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1 + 1e-7, Double.NaN})
    void aWrongNumberFails(double wrong) {
        AtomicInteger runs = new AtomicInteger();
        BackendsCheck.Check check =
                new BackendsCheck.Check("one", 1, w -> w.scalar(runs.getAndIncrement() == 0 ? 1 : wrong));
        Terminal terminal = new Terminal(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), false);
        try (Engine engine = new EjmlEngine(1)) {
            Exception failure = assertThrows(
                    IllegalStateException.class, () -> BackendsCheck.compare(engine, List.of(check), terminal));
            assertTrue(failure.getMessage().contains("in 1 of 1 checks"), failure.getMessage());
        }
    }
}
