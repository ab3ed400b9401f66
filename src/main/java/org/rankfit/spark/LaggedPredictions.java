package org.rankfit.spark;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.array_distinct;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.lag;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.raise_error;
import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;
import org.rankfit.SystemFit;

/**
 * Predicts a system's next state from each row and those before it. A window over a whole trajectory would run in one
 * task, so time is cut into blocks, and the last rows of each block are copied into the next.
 */
final class LaggedPredictions {
    private static final String SUFFIX = "_next";
    private static final String BLOCK = "__rankfit_block";
    private static final String PAST = "__rankfit_past";

    /** More than the most lags, so that a row is copied at most once. */
    static final int BLOCK_STEPS = 1 << 16;

    private LaggedPredictions() {}

    static Dataset<Row> add(SystemFit fit, Dataset<Row> data, Column id, Clock clock) {
        List<Column> states = Columns.doubles(data, fit.targets());
        List<Column> inputs = Columns.doubles(data, fit.inputs());
        if (fit.lags() == 1) {
            return PredictionColumns.add(fit, data, Columns.concat(states, inputs), SUFFIX);
        }
        Column time = clock.ticks();
        double span = (double) clock.step() * BLOCK_STEPS;
        Column own = floor(time.divide(span));
        Column lastReader = floor(
                time.plus(Math.multiplyExact(clock.step(), fit.lags() - 1)).divide(span));
        Dataset<Row> withPast = data.withColumn(BLOCK, explode(array_distinct(array(own, lastReader))))
                .withColumn(PAST, past(states, fit.lags(), id, clock))
                .where(col(BLOCK).eqNullSafe(own));
        List<Column> features = IntStream.range(0, fit.features().size())
                .mapToObj(j -> col(PAST).getItem(j))
                .toList();
        return PredictionColumns.add(fit, withPast, Columns.concat(features, inputs), SUFFIX)
                .drop(BLOCK, PAST);
    }

    /** The array [x_t … x_{t−P+1}], with nulls for the instants that have no row. */
    private static Column past(List<Column> states, int lags, Column id, Clock clock) {
        Column time = clock.ticks();
        WindowSpec window = Window.partitionBy(id, col(BLOCK)).orderBy(time);
        List<Column> values = new ArrayList<>(states);
        for (int back = 1; back < lags; back++) {
            Column present = lag(time, back).over(window).equalTo(time.minus(back * clock.step()));
            for (Column state : states) {
                values.add(when(present, lag(state, back).over(window)));
            }
        }
        Column twice = concat_ws(
                " ",
                lit("two rows of a trajectory have the same time:"),
                id,
                Columns.named(clock.column()).cast("string"));
        return when(id.isNull(), lit(null))
                .when(lag(time, 1).over(window).equalTo(time), raise_error(twice))
                .otherwise(array(values.toArray(Column[]::new)));
    }
}
