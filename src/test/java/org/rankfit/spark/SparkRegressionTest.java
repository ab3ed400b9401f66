package org.rankfit.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.spark.SparkCluster.LOCAL;
import static org.rankfit.spark.SparkCluster.SPARK;
import static org.rankfit.spark.SparkCluster.TOLERANCE;
import static org.rankfit.spark.SparkCluster.assertRefused;
import static org.rankfit.spark.SparkCluster.assertSameFit;
import static org.rankfit.spark.SparkCluster.columns;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.rankfit.Estimator;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.Regression;
import org.rankfit.internal.spark.jobs.Reducer;

class SparkRegressionTest {
    private static final String SCHEMA = "`a.1` double, b int, y double, z double, w double";
    private static final SparkRegression COLUMNS = SparkRegression.of(List.of("a.1", "b"), List.of("y", "z"));
    private static final Regression REGRESSION = Regression.using(Estimator.thresholded());

    @Test
    void equalsTheLocalFit() {
        List<Row> rows = rows(500);
        Fit fit = COLUMNS.fit(LOCAL, REGRESSION, table(rows, 3));
        assertSameFit(local(rows), fit);
        assertEquals(1, fit.rank());
        assertEquals(List.of("a.1", "b"), fit.features());
    }

    @Test
    @OnEachRelease
    void weightsEqualTheLocalOnes() {
        List<Row> rows = rows(50);
        Fit expected = REGRESSION.fit(
                LOCAL,
                columns(rows, 0, 2),
                columns(rows, 2, 2),
                columns(rows, 4, 1).toRowMajor());
        assertSameFit(expected, COLUMNS.withWeightColumn("w").fit(LOCAL, REGRESSION, table(rows, 2)));
    }

    @Test
    void emptyPartitionsInATreeOfTwoLevelsChangeNothing() {
        List<Row> rows = rows(12);
        assertSameFit(local(rows), COLUMNS.fit(LOCAL, REGRESSION, table(rows, Reducer.FAN_IN + 3)));
    }

    @Test
    void noPartitionsGiveAnEmptySummary() {
        assertEquals(0, COLUMNS.summarize(table(rows(3), 1).limit(0)).summary().samples());
    }

    @Test
    void retriedTasksCountOnce() throws Exception {
        List<Row> rows = rows(40);
        assertSameFit(local(rows), SparkCluster.withFailingTasks(() -> COLUMNS.fit(LOCAL, REGRESSION, table(rows, 2))));
    }

    @Test
    void missingValuesAreLocatedOrDropped() {
        List<Row> rows = rows(18);
        rows.add(12, RowFactory.create(1.0, null, 1.0, 1.0, 1.0));
        rows.add(15, RowFactory.create(1.0, 1, 1.0, Double.NaN, 1.0));
        assertRefused("partition 1, row 3, column 'b': the value is missing", () -> COLUMNS.summarize(table(rows, 2)));
        SparkSummary kept = COLUMNS.withDropMissing(true).summarize(table(rows, 2));
        assertEquals(2, kept.droppedRows());
        assertEquals(
                "Dropped 2 rows with missing values.",
                COLUMNS.withDropMissing(true)
                        .fit(LOCAL, REGRESSION, table(rows, 2))
                        .warnings()
                        .get(0));
        assertSameFit(local(rows(18)), REGRESSION.fit(LOCAL, kept.summary()));
    }

    @Test
    void badValuesAndColumnsAreRefused() {
        Dataset<Row> infinite = table(List.of(RowFactory.create(null, 1, Double.POSITIVE_INFINITY, 1.0, 1.0)), 1);
        assertRefused("column 'y': the value is Infinity", () -> COLUMNS.withDropMissing(true)
                .summarize(infinite));
        Dataset<Row> negative = table(List.of(RowFactory.create(1.0, 1, 1.0, 1.0, -1.0)), 1);
        assertRefused("column 'w': a weight must be at least 0", () -> COLUMNS.withWeightColumn("w")
                .summarize(negative));
        assertRefused("no column named 'b'", () -> COLUMNS.summarize(negative.drop("b")));
        assertRefused("must be numeric", () -> COLUMNS.summarize(SPARK.sql("select current_date() as `a.1`")));
        assertRefused("named twice", () -> COLUMNS.withWeightColumn("y"));
    }

    @Test
    void predictionsAreAddedByName() {
        // By hand: y = 1 + 2 x1 + 3 x2.
        Matrix x = Matrix.of(new double[][] {{0, 0}, {1, 0}, {0, 1}, {1, 1}});
        Fit fit = Regression.using(Estimator.leastSquares())
                .fit(LOCAL, x, Matrix.ofRowMajor(4, 1, new double[] {1, 3, 4, 6}));
        List<Row> rows = List.of(RowFactory.create("p", 10, 0.5), RowFactory.create("q", null, 1.0));
        Dataset<Row> predicted =
                SparkRegression.predict(fit, SparkCluster.table("name string, x2 int, x1 double", rows, 1));
        assertEquals(List.of("name", "x2", "x1", "y1_predicted"), List.of(predicted.columns()));
        List<Row> found = predicted.collectAsList();
        assertEquals(32, found.get(0).getDouble(3), TOLERANCE);
        assertNull(found.get(1).get(3));
        assertRefused("already has a column", () -> SparkRegression.predict(fit, predicted));
    }

    @Test
    @OnEachRelease
    void vectorsAndArraysCountAsTheirEntries() {
        List<Row> rows = rows(40);
        Dataset<Row> data = new VectorAssembler()
                .setInputCols(new String[] {"a", "b"})
                .setOutputCol("v")
                .transform(table(rows, 2).selectExpr("`a.1` as a", "b", "array(y, z) as t"));
        Fit fit = SparkRegression.of(List.of("v"), List.of("t")).fit(LOCAL, REGRESSION, data);
        assertSameFit(local(rows), fit);
        assertEquals(List.of("v[0]", "v[1]"), fit.features());
        Row first = SparkRegression.predict(fit, data.selectExpr("array(a, b) as v"))
                .first();
        assertEquals(
                fit.predict(columns(rows.subList(0, 1), 0, 2)).get(0, 1), first.getAs("t[1]_predicted"), TOLERANCE);

        SparkRegression lists = SparkRegression.of(List.of("v"), List.of("b"));
        Dataset<Row> holes = data.selectExpr("if(b = 0, null, v) as v", "b");
        assertEquals(
                rows.stream().filter(row -> row.getInt(1) == 0).count(),
                lists.withDropMissing(true).summarize(holes).droppedRows());
        assertRefused(
                "column 'v[1]': the value is missing",
                () -> lists.summarize(data.selectExpr("array(a, null) as v", "b")));
        assertRefused(
                "but must have the length", () -> lists.summarize(data.selectExpr("array_repeat(a, b + 1) as v", "b")));
    }

    @Test
    @OnEachRelease
    void textAndTruthValuesAreCategories() {
        // By hand: y = 1 + 2 (site is north) + 5 (site is south) + 3 (open). The dropped row has a level of its own.
        List<Row> rows = new ArrayList<>(List.of(RowFactory.create("west", true, 7, null)));
        for (int i = 0; i < 16; i++) {
            rows.add(RowFactory.create(
                    i % 2 == 0 ? "east" : "north", i % 4 < 2, 7, 1.0 + 2 * (i % 2) + (i % 4 < 2 ? 3 : 0)));
        }
        rows.add(RowFactory.create(" south", false, 7, 6.0));
        Dataset<Row> data = SparkCluster.table("site string, open boolean, code int, y double", rows, 3);
        Fit fit = SparkRegression.of(List.of("site", "open", "code"), List.of("y"))
                .withCategoricalColumns(List.of("code"))
                .withDropMissing(true)
                .fit(LOCAL, Regression.using(Estimator.leastSquares()), data);
        assertEquals(List.of("site=north", "site=south", "open=true"), fit.features());
        assertEquals(List.of("east", "north", "south"), fit.levels().get("site"));
        assertArrayEquals(new double[] {2, 5, 3}, fit.coefficients().toRowMajor(), TOLERANCE);
        assertTrue(
                fit.warnings().contains("Left out 'code', which is always '7'."),
                fit.warnings().toString());
        assertEquals(
                9,
                SparkRegression.predict(fit, SPARK.sql("select 'south' as site, true as open"))
                        .first()
                        .getDouble(2),
                TOLERANCE);
        String message = assertThrows(Exception.class, SparkRegression.predict(fit, data)::collectAsList)
                .getMessage();
        assertTrue(message.contains("'west' is a new level of 'site'"), message);

        SparkRegression one = SparkRegression.of(List.of("a"), List.of("id"));
        assertRefused(
                "an id rather than",
                () -> one.summarize(SPARK.sql("select id, concat('n', id % 200) as a from range(400)")));
        assertRefused(
                "cast it to double", () -> one.summarize(SPARK.sql("select id, string(id % 3) as a from range(9)")));
    }

    @Test
    @OnEachRelease
    void namesThatDifferOnlyInCaseAreTwoColumns() {
        List<Row> rows = rows(40);
        Dataset<Row> data = table(rows, 1).toDF("x", "X", "y", "Y", "w");
        Fit fit = SparkRegression.of(List.of("x", "X"), List.of("y", "Y")).fit(LOCAL, REGRESSION, data);
        assertSameFit(local(rows), fit);
        Dataset<Row> predicted = SparkRegression.predict(fit, data);
        assertEquals(List.of("x", "X", "y", "Y", "w", "y_predicted", "Y_predicted"), List.of(predicted.columns()));
        assertEquals(
                fit.predict(columns(rows, 0, 2)).get(0, 1), predicted.first().getDouble(6), TOLERANCE);
    }

    private static List<Row> rows(int count) {
        Random random = new Random(1);
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double a = 100 + random.nextGaussian();
            int b = random.nextInt(9);
            double signal = a - b;
            rows.add(RowFactory.create(
                    a,
                    b,
                    signal + 0.01 * random.nextGaussian(),
                    2 * signal + 0.01 * random.nextGaussian(),
                    i % 4 / 2.0));
        }
        return rows;
    }

    private static Dataset<Row> table(List<Row> rows, int partitions) {
        return SparkCluster.table(SCHEMA, rows, partitions);
    }

    private static Fit local(List<Row> rows) {
        return REGRESSION.fit(LOCAL, columns(rows, 0, 2), columns(rows, 2, 2));
    }
}
