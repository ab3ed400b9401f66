package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.opentest4j.TestAbortedException;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.ejml.EjmlEngine;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/** Inputs and comparisons for the CUDA tests. */
final class Fixtures {
    private Fixtures() {}

    static CudaEngine openOrSkip() {
        try {
            return CudaEngine.open(null);
        } catch (UnsupportedOperationException e) {
            throw skip(e.getMessage() + " (the stand-ins need g++, Linux on x86-64 and `mvn verify`)");
        }
    }

    /** What skips a test; or fails it, in CI and where the run asks for the cuda backend. */
    static RuntimeException skip(String reason) {
        boolean required = "true".equals(System.getenv("CI"))
                || System.getProperty("rankfit.test.backends", "").contains("cuda");
        return required ? new IllegalStateException(reason) : new TestAbortedException(reason);
    }

    /** Standard normal matrices that depend on the shape alone. */
    static List<Dense> normals(int items, int rows, int columns) {
        Random random = new Random(1000L * rows + columns);
        return Stream.generate(() -> new Dense(
                        rows,
                        columns,
                        DoubleStream.generate(random::nextGaussian)
                                .limit((long) rows * columns)
                                .toArray()))
                .limit(items)
                .toList();
    }

    static Batch normals(Workspace workspace, int rows, int columns) {
        return workspace.upload(normals(workspace.items(), rows, columns));
    }

    static List<Dense> compute(Engine engine, int items, Function<Workspace, Batch> work) {
        try (Workspace workspace = Workspace.open(engine, items, 1)) {
            return work.apply(workspace).download();
        }
    }

    /** Each item must equal EJML's, to a tolerance relative to its largest finite entry, and be NaN where that is. */
    static void assertParity(Engine engine, int items, double tolerance, Function<Workspace, Batch> work) {
        try (Engine reference = new EjmlEngine(1)) {
            assertClose(compute(reference, items, work), compute(engine, items, work), tolerance);
        }
    }

    static void assertClose(List<Dense> expected, List<Dense> actual, double tolerance) {
        for (int item = 0; item < expected.size(); item++) {
            double[] wanted = expected.get(item).values();
            double[] found = actual.get(item).values();
            double slack = tolerance
                    * Arrays.stream(wanted)
                            .filter(Double::isFinite)
                            .map(Math::abs)
                            .max()
                            .orElse(0);
            assertEquals(wanted.length, found.length);
            for (int i = 0; i < wanted.length; i++) {
                if (wanted[i] != found[i]) {
                    assertEquals(wanted[i], found[i], slack, "item " + item + ", entry " + i);
                }
            }
        }
    }
}
