package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.device.Backend;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.simulate.Cells;
import org.rankfit.sweep.Sweep;
import org.rankfit.sweep.SweepSpec;
import org.rankfit.testing.TestBackends;

/** Stops a real process in the middle of one endless cell. */
@Timeout(180)
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it needs signals and ulimit")
class SweepProcessTest {
    private static final Backend EJML = TestBackends.shared("ejml");
    private static final String CELL = "'dx': 20, 'dy': 20, 'estimators': 'lse', 'trials': ";

    @TempDir
    Path folder;

    private Process process;

    private Path out() {
        return folder.resolve("out");
    }

    private Path spec() {
        return folder.resolve("spec.json");
    }

    /** Starts the sweep, and returns once it has recorded some trials. */
    private void start(String fileBlocks) throws IOException, InterruptedException {
        Files.writeString(spec(), Cells.json(CELL + "1e12"));
        process = new ProcessBuilder(
                        "sh",
                        "-c",
                        "ulimit -f $0 && exec \"$@\"",
                        fileBlocks,
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "sweep",
                        spec().toString(),
                        "--out",
                        out().toString(),
                        "--per-trial",
                        "--backend",
                        "ejml",
                        "--threads",
                        "1")
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        while (process.isAlive() && recordedBytes() == 0) {
            Thread.sleep(20);
        }
    }

    private long recordedBytes() throws IOException {
        Path state = out().resolve(".checkpoint/state.json");
        return Files.exists(state) ? JsonObject.read(state).longInteger("trialBytes") : 0;
    }

    private void assertEnded(int status, String message) throws IOException, InterruptedException {
        assertEquals(status, process.waitFor());
        String log = Files.readString(folder.resolve("log"));
        assertTrue(log.contains(message) && !log.contains("Exception"), log);
    }

    /** Goes on for one more task, and compares the rows with those of an unbroken sweep of that length. */
    private void assertResumes() throws IOException {
        List<Long> seen = new ArrayList<>();
        Sweep resumed = Sweep.of(SweepSpec.load(spec()))
                .withOutput(out())
                .withProgress((done, total) -> seen.add(done))
                .withCancellation(() -> seen.size() > 1);
        assertThrows(CancellationException.class, () -> resumed.run(EJML));
        assertTrue(seen.get(0) > 0);
        Path whole = folder.resolve("whole");
        Sweep.of(SweepSpec.fromJson(Cells.json(CELL + seen.get(1))))
                .withOutput(whole)
                .withPerTrial(true)
                .run(EJML);
        assertEquals(-1, Files.mismatch(whole.resolve("trials.csv"), out().resolve("trials.csv")));
    }

    @AfterEach
    void stop() throws InterruptedException {
        process.destroyForcibly().waitFor();
    }

    @Test
    void aKillFreesTheFolderAndLosesNoRecordedRow() throws Exception {
        start("unlimited");
        Run.of("sweep", spec(), "--out", out(), "--overwrite", "--backend", "ejml")
                .assertRefused("another sweep");
        process.destroyForcibly().waitFor();
        assertResumes();
    }

    @Test
    void aSignalRecordsEveryRow() throws Exception {
        start("unlimited");
        process.destroy();
        assertEnded(143, "the same command goes on");
        assertEquals(Files.size(out().resolve("trials.csv")), recordedBytes());
    }

    @Test
    void aWriteThatFindsNoRoomSpoilsNothing() throws Exception {
        Files.writeString(spec(), Cells.json(CELL + "1e12"));
        long[] done = {0};
        Sweep begun = Sweep.of(SweepSpec.load(spec()))
                .withOutput(out())
                .withPerTrial(true)
                .withProgress((trials, total) -> done[0] = trials)
                .withCancellation(() -> done[0] > 0);
        assertThrows(CancellationException.class, () -> begun.run(EJML));
        start("100");
        assertEnded(1, "The recorded trials are kept");
        assertResumes();
    }
}
