package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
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

    @Test
    void speedsStandSideBySide() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(out, OutputStream.nullOutputStream(), false);
        new BackendsSpeed(List.of(10), 0.01).run(List.of("cpu", "ejml"), terminal);
        terminal.out().flush();
        String table = out.toString(StandardCharsets.UTF_8).strip();
        assertTrue(
                table.matches("tlse, trials a second +cpu +ejml +ratio\\Rd = 10 +[1-9]\\d* +[1-9]\\d* +[0-9.e+-]+"),
                table);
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
