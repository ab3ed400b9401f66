package org.rankfit.benchmarks;

import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.rankfit.device.Backend;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.estimate.Truncations;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.RandomStream;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Workspace;

/** Microseconds for one item of each step of a tlse trial, on one thread. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(KernelBenchmark.ITEMS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class KernelBenchmark {
    static final int ITEMS = 8;
    private static final int RANK = 10;
    private static final RandomStream STREAM = new RandomStream(1, 0);

    /** "openblas" is the cpu backend without its SIMD kernels. */
    @Param({"lanes", "openblas", "ejml"})
    public String path;

    @Param({"16", "50"})
    public int size;

    private Backend backend;
    private Workspace workspace;
    private Batch trials;
    private Batch factor;
    private Batch inverse;
    private Batch estimate;
    private Batch threshold;

    @Setup
    public void draw() {
        if (path.equals("openblas")) {
            System.setProperty("rankfit.lanes", "0");
        }
        backend = Backend.named(path.equals("ejml") ? "ejml" : "cpu", 1);
        if (path.equals("lanes") && !backend.device().contains("lanes")) {
            throw new IllegalStateException("this JVM has no SIMD kernels: " + backend);
        }
        workspace = Workspace.open(DeviceAccess.engine(backend), ITEMS, size);
        trials = workspace.scalars(IntStream.range(0, ITEMS).asDoubleStream().toArray());
        factor = workspace.bartlett(STREAM, trials, 20L * size, size);
        inverse = Decompositions.invert(factor);
        Batch basis = Decompositions.svd(normals(1, RANK)).u();
        estimate = basis.dotTranspose(basis)
                .plus(Decompositions.solve(factor, normals(2, size)).times(0.1));
        threshold = workspace.scalar(0.15);
        for (double rank : threshold().downloadScalars()) {
            if (rank != RANK) {
                throw new IllegalStateException("thresholding kept " + rank + " of " + RANK + " directions");
            }
        }
    }

    @TearDown
    public void close() {
        workspace.close();
        backend.close();
    }

    @Benchmark
    public void empty() {
        workspace.scoped(() -> workspace.scalar(0));
    }

    @Benchmark
    public void bartlettFactor() {
        workspace.scoped(() -> workspace.bartlett(STREAM, trials, 20L * size, size));
    }

    @Benchmark
    public void normals() {
        workspace.scoped(() -> normals(2, size));
    }

    private Batch normals(int stream, int columns) {
        return workspace.draw(Distribution.NORMAL, new RandomStream(1, stream), trials, 0, size, columns);
    }

    @Benchmark
    public void product() {
        workspace.scoped(() -> estimate.dot(estimate));
    }

    @Benchmark
    public void triangularSolve() {
        workspace.scoped(() -> Decompositions.solve(factor, estimate));
    }

    @Benchmark
    public void triangularInverse() {
        workspace.scoped(() -> Decompositions.invert(factor));
    }

    @Benchmark
    public void spectralNorm() {
        workspace.scoped(() -> Decompositions.spectralNorm(inverse));
    }

    @Benchmark
    public void thresholding() {
        workspace.scoped(this::threshold);
    }

    private Batch threshold() {
        return Truncations.project(estimate, Spectrum.of(estimate), threshold, size)
                .rank();
    }
}
