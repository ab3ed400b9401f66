package org.rankfit.sweep;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.Matrix;
import org.rankfit.device.Backend;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.bridge.SweepAccess;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.simulate.Cells;
import org.rankfit.internal.sweep.Spec;
import org.rankfit.internal.sweep.Task;
import org.rankfit.internal.sweep.TaskQueue;
import org.rankfit.internal.sweep.TaskResult;
import org.rankfit.internal.sweep.TaskRunner;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.TestBackends;

class SweepTest {
    private static final Backend EJML = TestBackends.shared("ejml");

    @TempDir
    Path out;

    private static Sweep sweep(String changes) throws IOException {
        return Sweep.of(SweepSpec.fromJson(Cells.json(changes)));
    }

    private static List<List<Double>> figures(SweepResult result) {
        return result.rows().stream()
                .map(row -> List.of(row.errorMean(), row.errorSd(), row.errorMax(), row.rankMean()))
                .toList();
    }

    @OnEachBackend
    void theSummaryHasTheStatisticsOfTheTrials(Backend backend) throws IOException {
        SweepResult result = sweep("'n': [40, 90], 'trials': 21")
                .withOutput(out)
                .withPerTrial(true)
                .run(backend);
        List<String> trials = Files.readAllLines(out.resolve("trials.csv"));
        List<String> summary = Files.readAllLines(out.resolve("summary.csv"));
        assertTrue(trials.get(0)
                .endsWith(",n,true_rank,sigma,decay,noise,knownSigma,delta,sampling,seed,estimator,trial,error,rank"));
        assertTrue(summary.get(0).endsWith(",seed,estimator,trials,failed,error_mean,error_sd,error_max,rank_mean"));
        assertEquals(List.of(85, 5), List.of(trials.size(), summary.size()));
        for (int i = 0; i < 4; i++) {
            SweepRow row = result.rows().get(i);
            List<String[]> own = trials.stream()
                    .map(line -> line.split(",", -1))
                    .filter(cells ->
                            cells[4].equals(row.cell().values().get("n").toString())
                                    && cells[13].equals(row.estimator()))
                    .toList();
            DescriptiveStatistics errors = new DescriptiveStatistics(own.stream()
                    .mapToDouble(cells -> Double.parseDouble(cells[15]))
                    .toArray());
            double rank = own.stream()
                    .mapToDouble(cells -> Double.parseDouble(cells[16]))
                    .average()
                    .orElseThrow();
            double[] expected = {21, 0, errors.getMean(), errors.getStandardDeviation(), errors.getMax(), rank};
            double[] written = Arrays.stream(summary.get(i + 1).split(",", -1))
                    .skip(14)
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            assertArrayEquals(expected, written, 1e-14);
            assertEquals(
                    Arrays.stream(written).skip(2).boxed().toList(),
                    figures(result).get(i));
        }
        JsonObject run = JsonObject.read(out.resolve("run.json"));
        assertEquals(backend.name(), run.string("backend"));
        assertEquals(21, run.object("spec").integer("trials"));
        assertEquals(2, Files.readString(out.resolve("report.html")).split("<svg", -1).length - 1);
    }

    @Test
    void aCellsResultsDependOnNeitherThreadsNorTheRestOfTheSpec() throws IOException {
        try (Backend one = Backend.named("ejml", 1);
                Backend five = Backend.named("ejml", 5)) {
            List<Double> alone = figures(
                            sweep("'trials': 777, 'estimators': 'tlse'").run(one))
                    .get(0);
            assertEquals(
                    alone,
                    figures(sweep("'trials': 777, 'n': [30, 40]").run(five)).get(3));
        }
    }

    @Test
    void tasksAndResultsCanTravelAsBytes() throws IOException {
        Sweep sweep = sweep("'trials': 50, 'sigma': [0.1, 0.2], 'dx': 2, 'covariance': {'rows': [[2, 1], [1, 2]]}");
        TaskRunner remote = new TaskRunner() {
            @Override
            public String backend() {
                return "remote";
            }

            @Override
            public String device(Spec spec) {
                return "a copy";
            }

            @Override
            public void run(Spec spec, TaskQueue tasks, Sink sink) throws IOException {
                for (Task task = tasks.next(cell -> 7); task != null; task = tasks.next(cell -> 7)) {
                    sink.accept(copy(
                            copy(task, Task.class).run(copy(spec, Spec.class), DeviceAccess.engine(EJML)),
                            TaskResult.class));
                }
            }
        };
        SweepResult result = SweepAccess.run(sweep.withOutput(out).withPerTrial(true), remote);
        assertEquals(figures(sweep.run(EJML)), figures(result));
        assertEquals("remote", result.backend());
        assertEquals(201, Files.readAllLines(out.resolve("trials.csv")).size());
    }

    private static <T> T copy(T value, Class<T> type) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream stream = new ObjectOutputStream(bytes)) {
            stream.writeObject(value);
        }
        try (ObjectInputStream stream = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            return type.cast(stream.readObject());
        } catch (ClassNotFoundException e) {
            throw new AssertionError(e);
        }
    }

    @Test
    void progressRisesFromZeroToTheTotal() throws IOException {
        List<Long> seen = new ArrayList<>();
        sweep("'trials': [100, 300]")
                .withProgress((done, total) -> seen.add(total - done))
                .run(EJML);
        assertEquals(List.of(400L, 0L), List.of(seen.get(0), seen.get(seen.size() - 1)));
        assertEquals(
                seen.stream().distinct().sorted((a, b) -> Long.compare(b, a)).toList(), seen);
    }

    @Test
    void cancellationAndInterruptsStopEvenAnEndlessTrial() throws IOException {
        Sweep endless = sweep("'n': 1e12, 'sampling': 'explicit'");
        int[] polls = {0};
        assertThrows(CancellationException.class, () -> endless.withCancellation(() -> ++polls[0] > 2)
                .run(EJML));
        Sweep interrupted = endless.withOutput(out)
                .withProgress((done, total) -> Thread.currentThread().interrupt());
        assertThrows(CancellationException.class, () -> interrupted.run(EJML));
        assertTrue(Thread.interrupted());
        assertFalse(Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().startsWith("rankfit-sweep")));
    }

    @Test
    void failedTrialsAreCountedAndNamed() throws IOException {
        SweepResult result =
                sweep("'sigma': 1e200, 'estimators': 'lse'").withOutput(out).run(EJML);
        assertEquals(5, result.rows().get(0).failed());
        assertEquals(Double.NaN, result.rows().get(0).errorMean());
        assertTrue(result.warnings().get(0).startsWith("lse failed in 5 of 5 trials"));
    }

    @Test
    void theBuilderTakesAxesAndMatrices() throws IOException {
        Matrix a = Matrix.of(new double[][] {{0.5, 0.25}, {0, 0.5}});
        SweepSpec spec = SweepSpec.builder()
                .with("scenario", "system")
                .with("matrix", a)
                .with("n", new int[] {200, 300})
                .with("sigma", 1, 0.5)
                .build();
        assertEquals(4, spec.cells().size());
        assertEquals(List.of("shrinkage"), spec.estimators());
        assertEquals(a, spec.cells().get(3).coefficients());
        assertEquals(spec.cells(), SweepSpec.fromJson(spec.toJson()).cells());
        assertEquals(spec.cells(), copy(spec, SweepSpec.class).cells());

        SimulatedData data = spec.cells().get(0).simulate(EJML, 0);
        double[] states = data.states().toRowMajor();
        assertArrayEquals(data.x().toRowMajor(), Arrays.copyOfRange(states, 0, 400), 1e-14);
        assertArrayEquals(data.y().toRowMajor(), Arrays.copyOfRange(states, 2, 402));
    }
}
