package org.rankfit.spark;

import static org.apache.spark.sql.functions.expr;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.spark.SparkCluster.LOCAL;
import static org.rankfit.spark.SparkCluster.SPARK;
import static org.rankfit.spark.SparkCluster.TOLERANCE;
import static org.rankfit.spark.SparkCluster.assertRefused;
import static org.rankfit.spark.SparkCluster.columns;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.rankfit.Estimator;
import org.rankfit.Matrix;
import org.rankfit.SystemFit;
import org.rankfit.SystemIdentification;
import org.rankfit.internal.spark.jobs.LaggedPredictions;
import org.rankfit.internal.spark.jobs.Reducer;

class SparkIdentificationTest {
    private static final SparkIdentification SINGLE =
            SparkIdentification.of("t", List.of("x1", "x2")).withInputColumns(List.of("u1"));
    private static final SparkIdentification KEYED = SINGLE.withIdColumn("id");
    private static final SystemIdentification SYSTEM =
            SystemIdentification.using(Estimator.leastSquares()).withLags(3);

    private final Random random = new Random(1);

    @AfterEach
    void restoreSettings() {
        sortInto(4);
        SPARK.conf().unset("spark.sql.session.timeZone");
    }

    @Test
    void shuffledTrajectoriesEqualTheLocalFitThoughTasksFail() throws Exception {
        List<List<Row>> runs = List.of(run(1, 0, 60), run(2, 60, 2), run(10, -5, 41));
        assertSame(runs, SparkCluster.withFailingTasks(() -> KEYED.fit(LOCAL, SYSTEM, shuffled(runs))));
    }

    @Test
    void oneTrajectorySpansPartitionsShorterThanItsLags() {
        sortInto(Reducer.FAN_IN + 4);
        List<List<Row>> runs = List.of(run(1, 0, 35));
        assertSame(runs, SINGLE.fit(LOCAL, SYSTEM, shuffled(runs)));
    }

    @Test
    void gapsAndDroppedRowsBreakTrajectories() {
        sortInto(12);
        List<List<Row>> runs = List.of(run(1, 0, 9), run(1, 10, 9), run(1, 20, 9), run(1, 40, 9));
        List<Row> missing = List.of(
                RowFactory.create(1, 9L, Double.NaN, 1.0, 1.0),
                RowFactory.create(1, null, 1.0, 1.0, 1.0),
                RowFactory.create(null, 19L, 1.0, 1.0, 1.0));
        SparkSummary kept =
                KEYED.withDropMissing(true).summarize(SYSTEM, shuffled(runs).union(shuffled(List.of(missing))));
        assertEquals(3, kept.droppedRows());
        assertEquals(2, kept.gaps());
        assertSame(runs, SYSTEM.fit(LOCAL, kept.summary()));
    }

    @Test
    void faultsAreLocated() {
        Dataset<Row> gap = shuffled(List.of(run(7, 0, 1), run(7, 2, 1)));
        assertRefused("trajectory '7' at time 2: there is a gap after 0", () -> KEYED.summarize(SYSTEM, gap));
        assertRefused(
                "less than a step",
                () -> KEYED.withStep(3).withDropMissing(true).summarize(SYSTEM, gap));
        Dataset<Row> twice = shuffled(List.of(run(7, 0, 3), run(7, 2, 1)));
        assertRefused("at time 2: two rows have this time", () -> KEYED.withDropMissing(true)
                .summarize(SYSTEM, twice));
        Dataset<Row> missing = shuffled(List.of(List.of(RowFactory.create(7, 4L, 1.0, null, 1.0))));
        assertRefused("at time 4, column 'x2': the value is missing", () -> KEYED.summarize(SYSTEM, missing));
        assertRefused("must hold integers", () -> KEYED.summarize(SYSTEM, gap.withColumn("t", expr("t / 2"))));
    }

    @Test
    @OnEachRelease
    void datesAndTimestampsAreTimes() {
        sortInto(1);
        List<List<Row>> runs = List.of(run(1, 0, 30));
        Dataset<Row> data = shuffled(runs);
        assertSame(runs, SINGLE.fit(LOCAL, SYSTEM, data.withColumn("t", expr("date_from_unix_date(t)"))));
        SparkIdentification hourly = SINGLE.withStep(Duration.ofHours(1));
        Dataset<Row> zoned = data.withColumn("t", expr("timestamp_seconds(3600 * t)"));
        assertSame(runs, hourly.fit(LOCAL, SYSTEM, zoned));
        // That night the session's clocks skip an hour, and a column without a zone does not.
        SPARK.conf().set("spark.sql.session.timeZone", "Europe/Berlin");
        Dataset<Row> wallClock =
                data.withColumn("t", expr("make_timestamp_ntz(2024, 3 + t div 24, if(t < 24, 31, 1), t % 24, 0, 0)"));
        assertSame(runs, hourly.fit(LOCAL, SYSTEM, wallClock));
        assertRefused("withStep(Duration)", () -> SINGLE.summarize(SYSTEM, zoned));
    }

    @Test
    void predictionsEqualOneStepForecastsAcrossBlocks() {
        List<Row> rows = run(1, LaggedPredictions.BLOCK_STEPS - 15, 30);
        Dataset<Row> data = shuffled(List.of(rows, run(2, 0, 2), run(2, 3, 2)));
        for (int lags : new int[] {1, 3}) {
            SystemFit fit = SYSTEM.withLags(lags).fit(LOCAL, columns(rows, 2, 2), columns(rows, 4, 1));
            Dataset<Row> predicted = KEYED.predict(fit, data);
            assertEquals(List.of("id", "t", "x1", "x2", "u1", "x1_next", "x2_next"), List.of(predicted.columns()));
            List<Row> found = predicted.sort("id", "t").collectAsList();
            assertEquals(34, found.size());
            for (int t = 0; t < found.size(); t++) {
                if (t >= lags - 1 && t < rows.size()) {
                    Matrix next =
                            fit.forecast(columns(rows.subList(0, t + 1), 2, 2), columns(rows.subList(t, t + 1), 4, 1));
                    assertArrayEquals(
                            next.toRowMajor(),
                            columns(found.subList(t, t + 1), 5, 2).toRowMajor(),
                            TOLERANCE);
                } else if (lags > 1) {
                    assertNull(found.get(t).get(5));
                }
            }
        }
    }

    @Test
    @OnEachRelease
    void inputLagsAndFeedthroughCrossPartitionsAndBlocks() {
        sortInto(12);
        List<Row> rows = run(1, LaggedPredictions.BLOCK_STEPS - 15, 30);
        SystemIdentification system = SYSTEM.withLags(2).withInputLags(3).withFeedthrough(true);
        SystemFit expected = system.fit(LOCAL, columns(rows, 2, 2), columns(rows, 4, 1));
        Dataset<Row> data = shuffled(List.of(rows)).toDF("T", "t", "x", "X", "u");
        SparkIdentification twins =
                SparkIdentification.of("t", List.of("x", "X")).withIdColumn("T").withInputColumns(List.of("u"));
        SystemFit fit = twins.fit(LOCAL, system, data);
        assertSame(expected, fit);
        assertEquals(
                expected.feedthrough().orElseThrow().get(1, 0),
                fit.feedthrough().orElseThrow().get(1, 0),
                TOLERANCE);

        List<Row> found = new ArrayList<>(twins.predict(fit, data).collectAsList());
        found.sort(Comparator.comparingLong(row -> row.getLong(1)));
        Matrix values = columns(rows, 2, 3);
        for (int t = 0; t < rows.size(); t++) {
            if (t < 2 || t == rows.size() - 1) {
                assertNull(found.get(t).get(6));
            } else {
                double[] regressors = {
                    values.get(t, 0), values.get(t, 1), values.get(t - 1, 0), values.get(t - 1, 1),
                    values.get(t, 2), values.get(t - 1, 2), values.get(t - 2, 2), values.get(t + 1, 2)
                };
                assertEquals(
                        expected.predict(Matrix.ofRowMajor(1, 8, regressors)).get(0, 1),
                        found.get(t).getDouble(6),
                        TOLERANCE);
            }
        }
    }

    @Test
    void anInputCanBeACategory() {
        Dataset<Row> data = shuffled(List.of(run(1, 0, 30)));
        Dataset<Row> words = data.withColumn("u1", expr("if(u1 > 0, 'on', 'off')"));
        SystemFit fit = SINGLE.fit(LOCAL, SYSTEM, words);
        assertEquals(List.of("u1=on"), fit.inputs());
        List<Row> numbers =
                data.withColumn("u1", expr("if(u1 > 0, 1, 0)")).sort("t").collectAsList();
        assertSame(List.of(numbers), fit);
        assertEquals(
                fit.forecast(columns(numbers.subList(0, 3), 2, 2), columns(numbers.subList(2, 3), 4, 1))
                        .get(0, 0),
                SINGLE.predict(fit, words).where("t = 2").first().getDouble(5),
                TOLERANCE);
    }

    @Test
    void lagsAndHiddenStatesAreChosenAsOnOneMachine() {
        List<Row> rows = run(1, 0, 150);
        SystemIdentification usual = SystemIdentification.using(Estimator.shrinkage());
        for (SystemIdentification system :
                List.of(usual.withAutoLags(), usual.withOrder(2).withMaxLags(6))) {
            SystemFit expected = system.fit(LOCAL, columns(rows, 2, 2), columns(rows, 4, 1));
            SystemFit fit = SINGLE.fit(LOCAL, system, shuffled(List.of(rows)));
            assertEquals(expected.samples(), fit.samples());
            assertEquals(expected.lags(), fit.lags());
            assertArrayEquals(
                    expected.eigenvalues().toRowMajor(), fit.eigenvalues().toRowMajor(), 1e-6);
        }
    }

    @Test
    @OnEachRelease
    void predictionsRefuseARepeatedTime() {
        List<Row> rows = run(1, 0, 30);
        SystemFit fit = SYSTEM.fit(LOCAL, columns(rows, 2, 2), columns(rows, 4, 1));
        Dataset<Row> predicted = SINGLE.predict(fit, shuffled(List.of(rows, run(1, 8, 1))));
        String message = assertThrows(Exception.class, predicted::collectAsList).getMessage();
        assertTrue(message.contains("have the same time"), message);
    }

    private static void sortInto(int partitions) {
        SPARK.conf().set("spark.sql.shuffle.partitions", partitions);
    }

    private List<Row> run(int id, long start, int length) {
        List<Row> rows = new ArrayList<>();
        double x1 = 0;
        double x2 = 0;
        for (long t = start; t < start + length; t++) {
            double u = random.nextGaussian();
            rows.add(RowFactory.create(id, t, x1, x2, u));
            x2 = 0.5 * x1 + random.nextGaussian();
            x1 = 0.8 * x1 + u + random.nextGaussian();
        }
        return rows;
    }

    private Dataset<Row> shuffled(List<List<Row>> runs) {
        List<Row> rows = new ArrayList<>();
        runs.forEach(rows::addAll);
        Collections.shuffle(rows, random);
        return SparkCluster.table("id int, t long, x1 double, x2 double, u1 double", rows, 2);
    }

    private static void assertSame(List<List<Row>> runs, SystemFit actual) {
        SystemFit expected = SYSTEM.fit(
                LOCAL,
                runs.stream().map(rows -> columns(rows, 2, 2)).toList(),
                runs.stream().map(rows -> columns(rows, 4, 1)).toList());
        assertSame(expected, actual);
    }

    private static void assertSame(SystemFit expected, SystemFit actual) {
        SparkCluster.assertSameFit(expected, actual);
        assertArrayEquals(
                expected.inputCoefficients().toRowMajor(),
                actual.inputCoefficients().toRowMajor(),
                TOLERANCE);
    }
}
