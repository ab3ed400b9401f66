package org.rankfit.sweep;

import static java.nio.file.StandardOpenOption.APPEND;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.device.Backend;
import org.rankfit.internal.simulate.Cells;
import org.rankfit.testing.TestBackends;

class ResumeTest {
    private static final Backend EJML = TestBackends.shared("ejml");

    @TempDir
    Path out;

    private Sweep sweep(String changes) throws IOException {
        return Sweep.of(SweepSpec.fromJson(Cells.json("'n': [30, 40, 50], 'trials': 300" + changes)))
                .withOutput(out)
                .withPerTrial(true);
    }

    private static void stopAfter(Sweep sweep, long trials) {
        AtomicLong seen = new AtomicLong();
        Sweep stopping =
                sweep.withProgress((done, total) -> seen.set(done)).withCancellation(() -> seen.get() >= trials);
        assertThrows(CancellationException.class, () -> stopping.run(EJML));
    }

    private static List<Long> progress(Sweep sweep) throws IOException {
        List<Long> seen = new ArrayList<>();
        sweep.withProgress((done, total) -> seen.add(done)).run(EJML);
        return seen;
    }

    private static void assertRefused(Sweep sweep, String expected) {
        String message = assertThrows(IllegalArgumentException.class, () -> sweep.run(EJML))
                .getMessage();
        assertTrue(message.contains(expected), message);
    }

    @Test
    void stopsAndTornWritesChangeNoByte(@TempDir Path whole) throws IOException {
        sweep("").withOutput(whole).run(EJML);
        for (long trials : new long[] {1, 301}) {
            stopAfter(sweep(""), trials);
            assertFalse(Files.exists(out.resolve("summary.csv")));
            Files.writeString(out.resolve("trials.csv"), "a row that was never recorded\nregr", APPEND);
            Files.writeString(out.resolve(".checkpoint/cells.txt"), "300 0 0.", APPEND);
            Files.writeString(out.resolve(".checkpoint/.rankfit-1.tmp"), "{\"form");
        }
        assertTrue(progress(sweep("").withPerTrial(false)).get(0) > 300);
        for (String name : List.of("summary.csv", "trials.csv")) {
            assertEquals(-1, Files.mismatch(whole.resolve(name), out.resolve(name)), name);
        }
        assertFalse(Files.exists(out.resolve(".checkpoint/.rankfit-1.tmp")));
    }

    @Test
    void aFinishedSweepOnlyRewritesItsOutputs() throws IOException {
        sweep("").run(EJML);
        String summary = Files.readString(out.resolve("summary.csv"));
        Files.delete(out.resolve("summary.csv"));
        assertEquals(List.of(900L), progress(sweep("")));
        assertEquals(summary, Files.readString(out.resolve("summary.csv")));
        Files.writeString(out.resolve("trials.csv"), "my note\n", APPEND);
        assertRefused(sweep(""), "trials.csv was changed");
    }

    @Test
    void anotherSpecIsRefusedUnlessItOverwrites() throws IOException {
        stopAfter(sweep(""), 1);
        Files.writeString(out.resolve("notes.txt"), "mine");
        String trials = Files.readString(out.resolve("trials.csv"));
        assertRefused(sweep(", 'seed': 9"), "another spec");
        assertEquals(trials, Files.readString(out.resolve("trials.csv")));
        assertEquals(
                0,
                progress(sweep(", 'seed': 9").withPerTrial(false).withOverwrite(true))
                        .get(0));
        assertFalse(Files.exists(out.resolve("trials.csv")));
        assertEquals("mine", Files.readString(out.resolve("notes.txt")));
        assertRefused(sweep(", 'seed': 9"), "without `withPerTrial`");
    }

    @Test
    void filesOfUnknownOriginAreLeftAlone() throws IOException {
        Path mine = Files.writeString(out.resolve("summary.csv"), "mine");
        assertRefused(sweep(""), "already holds a summary.csv");
        assertRefused(sweep("").withOutput(mine), "is a file");
        assertEquals("mine", Files.readString(mine));
        assertFalse(Files.exists(out.resolve(".checkpoint")));
    }

    @Test
    void aDamagedOrNewerFolderIsRefused() throws IOException {
        stopAfter(sweep(""), 301);
        Path state = out.resolve(".checkpoint/state.json");
        String saved = Files.readString(state);
        Files.writeString(state, saved.replace("\"format\": 1", "\"format\": 2"));
        assertRefused(sweep(""), "has format 2");
        Files.writeString(state, saved.substring(0, 40));
        assertRefused(sweep(""), "cannot be resumed");
        Files.writeString(state, saved);
        Files.writeString(out.resolve("trials.csv"), "short");
        assertRefused(sweep(""), "trials.csv has 5 of its");
        assertEquals(0, progress(sweep("").withOverwrite(true)).get(0));
    }

    @Test
    void aFolderInUseIsRefused() throws IOException {
        Sweep intruder = sweep("").withOverwrite(true);
        sweep("")
                .withProgress((done, total) -> assertRefused(intruder, "another sweep is writing"))
                .run(EJML);
        assertEquals(List.of(900L), progress(sweep("")));
    }
}
