package org.rankfit.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.spark.SparkCluster.LOCAL;
import static org.rankfit.spark.SparkCluster.SPARK;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.resource.ResourceInformation;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.internal.spark.jobs.ExecutorBackends;
import org.rankfit.sweep.Sweep;
import org.rankfit.sweep.SweepSpec;

class SparkSweepTest {
    private static final String SPEC = """
            {"scenario": "regression", "dx": [4, 7], "n": 60, "rank": 2, "sigma": 0.1, "decay": 1,
             "noise": ["gaussian", "uniform"], "estimators": ["tlse", "lse"], "trials": 1201, "seed": 3}""";
    private static final long TRIALS = 4 * 1201;

    @TempDir
    static Path expected;

    @TempDir
    Path out;

    @BeforeAll
    static void runLocally() throws IOException {
        sweep(expected).run(LOCAL);
    }

    @Test
    @OnEachRelease
    void executorsAreOtherProcesses() {
        List<Long> pids = SPARK.range(0, 4, 1, 4)
                .javaRDD()
                .map(row -> ProcessHandle.current().pid())
                .collect();
        assertEquals(4, pids.size());
        assertFalse(pids.contains(ProcessHandle.current().pid()));
    }

    @Test
    void filesEqualThoseOfALocalRun() throws IOException {
        assertEquals(8, SparkSweep.run(SPARK, sweep(out)).rows().size());
        assertSameFiles();
        assertTrue(Files.exists(out.resolve("report.html")));
        assertTrue(Files.readString(out.resolve("run.json")).contains("2 threads"));
    }

    @Test
    void retriedTasksCountOnce() throws Exception {
        SparkCluster.withFailingTasks(() -> SparkSweep.run(SPARK, sweep(out)));
        assertSameFiles();
    }

    @Test
    void aCancelledRunResumes() throws IOException {
        AtomicLong done = new AtomicLong();
        Sweep stopping =
                sweep(out).withProgress((count, total) -> done.set(count)).withCancellation(() -> done.get() > 1500);
        assertThrows(CancellationException.class, () -> SparkSweep.run(SPARK, stopping));
        assertTrue(done.get() < TRIALS);

        AtomicLong first = new AtomicLong(-1);
        SparkSweep.run(SPARK, sweep(out).withProgress((count, total) -> first.compareAndSet(-1, count)));
        assertEquals(done.get(), first.get());
        assertSameFiles();
    }

    @Test
    void theAssignedGpuNamesTheBackend() {
        assertEquals("auto", ExecutorBackends.name(Map.of()));
        assertEquals("cuda:3", ExecutorBackends.name(gpu("3")));
        SparkCluster.assertRefused("CUDA device numbers", () -> ExecutorBackends.name(gpu("GPU-5f2c")));
    }

    private static Map<String, ResourceInformation> gpu(String address) {
        return Map.of("gpu", new ResourceInformation("gpu", new String[] {address}));
    }

    private static Sweep sweep(Path folder) throws IOException {
        return Sweep.of(SweepSpec.fromJson(SPEC)).withOutput(folder).withPerTrial(true);
    }

    private void assertSameFiles() throws IOException {
        for (String name : List.of("summary.csv", "trials.csv")) {
            String[] wanted = Files.readString(expected.resolve(name)).split("[,\r\n]", -1);
            String[] found = Files.readString(out.resolve(name)).split("[,\r\n]", -1);
            assertEquals(wanted.length, found.length, name);
            for (int i = 0; i < wanted.length; i++) {
                if (!wanted[i].equals(found[i])) {
                    double value = Double.parseDouble(wanted[i]);
                    assertEquals(value, Double.parseDouble(found[i]), 1e-8 * value, name);
                }
            }
        }
    }
}
