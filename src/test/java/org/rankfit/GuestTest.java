package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.device.Backend;
import org.rankfit.io.Table;
import org.rankfit.testing.TestBackends;

/** The library as a guest of another program: it can be followed and stopped, and respects what is closed. */
class GuestTest {
    private static final Backend BACKEND = TestBackends.shared("ejml");
    private static final Matrix X = noise(1, 60, 3);
    private static final Matrix Y = noise(2, 60, 2);
    private static final Regression REGRESSION = Regression.using(Estimator.shrinkage());
    private static final SystemIdentification SYSTEM = SystemIdentification.using(Estimator.shrinkage());

    private interface Call extends BiConsumer<ProgressListener, BooleanSupplier> {}

    static Stream<Named<Call>> calls() {
        List<Matrix> xs = Collections.nCopies(300, X);
        List<Matrix> ys = Collections.nCopies(300, Y);
        double[] weights = new Random(3).doubles(60).toArray();
        return Stream.of(
                Named.of("fit", (told, stop) -> regression(told, stop).fit(BACKEND, X, Y)),
                Named.of("weighted", (told, stop) -> regression(told, stop).fit(BACKEND, X, Y, weights)),
                Named.of("fitAll", (told, stop) -> regression(told, stop).fitAll(BACKEND, xs, ys)),
                Named.of("compare", (told, stop) -> regression(told, stop).compare(BACKEND, X, Y, 3)),
                Named.of(
                        "system", (told, stop) -> system(told, stop).withLags(2).fit(BACKEND, X)),
                Named.of(
                        "hidden",
                        (told, stop) -> system(told, stop).withAutoOrder().fit(BACKEND, X)),
                Named.of("blocks", (told, stop) -> system(told, stop).compare(BACKEND, List.of(X), List.of(), 3)));
    }

    @ParameterizedTest
    @MethodSource("calls")
    void progressRisesFromNothingToAllOnTheCallersThread(Call call) {
        Thread caller = Thread.currentThread();
        List<Long> seen = new ArrayList<>();
        call.accept(
                (done, total) -> {
                    assertSame(caller, Thread.currentThread());
                    assertEquals(1000, total);
                    seen.add(done);
                },
                () -> false);
        assertEquals(seen.stream().sorted().distinct().toList(), seen);
        assertTrue(seen.size() > 2 && seen.get(0) == 0 && seen.get(seen.size() - 1) == 1000, seen.toString());
    }

    @ParameterizedTest
    @MethodSource("calls")
    void anInterruptACancellationOrAFailingListenerEndsTheWorkHalfway(Call call) {
        List<Long> seen = new ArrayList<>();
        assertThrows(
                CancellationException.class, () -> call.accept((done, total) -> seen.add(done), () -> seen.size() > 1));
        assertEquals(2, seen.size());

        assertThrows(
                CancellationException.class, () -> call.accept(after(Thread.currentThread()::interrupt), () -> false));
        assertTrue(Thread.interrupted(), "the interrupt stays set");

        // A batch would take this type for the failure of one item.
        RuntimeException failure = new IllegalArgumentException();
        ProgressListener failing = after(() -> {
            throw failure;
        });
        assertSame(failure, assertThrows(RuntimeException.class, () -> call.accept(failing, () -> false)));
    }

    @Test
    void settingsTravelWithoutTheirListener() throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(regression((done, total) -> {}, () -> true));
        }
        Regression read =
                (Regression) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        assertEquals(60, read.fit(BACKEND, X, Y).samples());
    }

    @Test
    void aBuilderEndsWithItsBackend() {
        Backend backend = Backend.named("ejml", 1);
        try (Summary.Builder rows = Summary.builder(backend, 3, 2).add(X, Y);
                TrajectoryBuilder instants = SYSTEM.trajectoryBuilder(backend, List.of("x"), List.of())) {
            backend.close();
            assertThrows(IllegalStateException.class, () -> rows.add(X, Y));
            assertThrows(IllegalStateException.class, rows::build);
            assertThrows(IllegalStateException.class, () -> instants.add(new double[] {1}));
            assertThrows(IllegalStateException.class, instants::cut);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"model.json", "model.npz"})
    void modelsAndTablesLoadFromInsideAJar(String name, @TempDir Path folder) throws IOException {
        Fit fit = REGRESSION.fit(BACKEND, X, Y);
        fit.save(folder.resolve(name));
        try (FileSystem jar = FileSystems.newFileSystem(folder.resolve("app.jar"), Map.of("create", "true"))) {
            assertEquals(
                    fit.toJson(),
                    Fit.load(Files.copy(folder.resolve(name), jar.getPath(name)))
                            .toJson());
            Path table = Files.writeString(jar.getPath("table.csv"), "a,b\n1,2\n3,4\n");
            assertEquals(4, Table.read(table).values().get(1, 1));
        }
    }

    private static ProgressListener after(Runnable start) {
        return (done, total) -> {
            if (done > 0) {
                start.run();
            }
        };
    }

    private static Regression regression(ProgressListener listener, BooleanSupplier cancelled) {
        return REGRESSION.withProgress(listener).withCancellation(cancelled).withDelta(0.1);
    }

    private static SystemIdentification system(ProgressListener listener, BooleanSupplier cancelled) {
        return SYSTEM.withProgress(listener).withCancellation(cancelled).withDelta(0.1);
    }

    private static Matrix noise(int seed, int rows, int columns) {
        return Matrix.ofRowMajor(
                rows, columns, new Random(seed).doubles((long) rows * columns).toArray());
    }
}
