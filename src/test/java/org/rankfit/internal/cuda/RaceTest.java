package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.cuda.Fixtures.normals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.GramSums;
import org.rankfit.internal.seam.RandomStream;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Workspace;

/** Records the backend's own launches, and replays them on real threads under ThreadSanitizer. */
class RaceTest extends OnStandIns {
    private static final int RACE_FOUND = 66;

    private record Replay(int status, String output) {}

    @Test
    void noKernelHasARace() throws Exception {
        recordLaunches(RaceTest::launchEveryKernel);
        Replay replay =
                replay(Stream.of(Kernel.values()).map(Kernel::file).distinct().map(file -> Path.of("kernels", file)));
        assertEquals(0, replay.status, replay.output);
        assertEquals(
                Stream.of(Kernel.values()).map(Kernel::symbol).collect(Collectors.toSet()),
                replay.output.lines().collect(Collectors.toSet()));
    }

    @Test
    void aMissingBarrierIsFound(@TempDir Path folder) throws Exception {
        String source = KernelCompiler.source("solve.cu");
        String faulty = source.replace("__syncthreads();", "");
        assertNotEquals(source, faulty);
        recordLaunches(
                w -> Decompositions.solve(w.identity(5), normals(w, 5, 3)).download());
        Replay replay = replay(Stream.of(Files.writeString(folder.resolve("solve.cu"), faulty)));
        assertEquals(RACE_FOUND, replay.status, replay.output);
        assertTrue(replay.output.contains("data race"), replay.output);
    }

    /** With 48 KB of shared memory, order 96 works in global memory. Order 34 takes two warps. */
    private static void launchEveryKernel(Workspace w) {
        Batch trials = w.scalars(new double[] {0, 1});
        Batch r = w.bartlett(new RandomStream(1, 0), trials, 50, 34);
        Decompositions.solveTransposed(r, w.draw(Distribution.NORMAL, new RandomStream(1, 1), trials, 0, 34, 70))
                .times(2)
                .sum();
        Decompositions.spectralNorm(Decompositions.invert(r));
        for (int size : new int[] {34, 96}) {
            Batch a = normals(w, size, size);
            Spectrum spectrum = Spectrum.of(a);
            spectrum.valuesAbove(w.scalar(1), 3);
            spectrum.project(a, w.scalar(3));
            a.block(0, 0, 3, size).propagate(a, w.filled(1, size, 1)).reduceColumns(Reduction.SUM);
        }
        Decompositions.eigen(r.gram());
        Decompositions.svd(normals(w, 40, 3).dot(normals(w, 3, 7)).beside(w.filled(40, 2, 0)));
        Decompositions.singularValues(normals(w, 1300, 5));
        Decompositions.svd(Decompositions.cholesky(normals(w, 9, 7).gram()));
    }

    private static void launchForOneItem(Workspace w) {
        RowBlock rows = RowBlock.of(normals(1, 300, 2).get(0));
        GramSums.of(w, new GramSums.Plan(2, 2, new Dense(1, 4), true)).add(new Chunk(rows, rows, null));
        normals(w, 2, 65).gram();
    }

    private static void recordLaunches(Consumer<Workspace> work) {
        StandIn.CAPABILITY.set(61);
        try (CudaEngine engine = CudaEngine.open(0);
                Workspace pair = Workspace.open(engine, 2, 1);
                Workspace single = Workspace.open(engine, 1, 1)) {
            StandIn.RECORDING.set(1);
            work.accept(pair);
            launchForOneItem(single);
        }
    }

    private static Path recording() {
        return Path.of(
                System.getenv("STANDIN_HOME"),
                "launches." + ProcessHandle.current().pid());
    }

    private static Replay replay(Stream<Path> sources) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Stream.concat(Stream.of(Path.of("src/test/cuda/races"), recording()), sources)
                                .map(path -> path.toAbsolutePath().toString())
                                .toList())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Replay(process.waitFor(), output);
    }

    @AfterEach
    void deleteRecording() throws IOException {
        if (StandIn.isPresent()) {
            Files.deleteIfExists(recording());
        }
    }
}
