package org.rankfit.internal.spark.jobs;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.array_distinct;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.lag;
import static org.apache.spark.sql.functions.lead;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.raise_error;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;
import org.rankfit.SystemFit;
import org.rankfit.internal.summary.Lags;

/**
 * Predicts a system's next state from each row and its neighbours. A window over a whole trajectory would run in one
 * task, so time is cut into blocks, and the rows at each end of a block are copied into the block beside it.
 */
public final class LaggedPredictions {
    private static final String SUFFIX = "_next";
    private static final String INSTANT = "__rankfit_instant";
    private static final String TICKS = "__rankfit_ticks";
    private static final String BLOCK = "__rankfit_block";
    private static final String NEIGHBOURS = "__rankfit_neighbours";

    /** More than the most lags, so that a row is copied at most once. */
    public static final int BLOCK_STEPS = 1 << 16;

    private LaggedPredictions() {}

    static Dataset<Row> add(SystemFit fit, Frame frame, Column id, Ticks clock) {
        Lags lags = new Lags(fit.lags(), fit.inputLags(), fit.feedthrough().isPresent());
        RowFields fields = RowFields.named(frame, fit.targets(), Map.of())
                .then(RowFields.named(frame, fit.inputs(), fit.levels()));
        Stack stack = new Stack(fields, fit.targets().size(), fit.inputs().size(), lags);
        Column instant = struct(fields.select(frame).toArray(Column[]::new));
        if (lags.equals(Lags.ONE)) {
            Column all = PredictionColumns.predictions(fit, struct(instant), stack);
            return PredictionColumns.byTarget(fit, frame, frame.data(), List.of(), all, SUFFIX);
        }
        Column own = block(clock, 0);
        Column readers = array(own, block(clock, lags.history() - 1), block(clock, lags.feedthrough() ? -1 : 0));
        Dataset<Row> derived = frame.data()
                .withColumn(INSTANT, instant)
                .withColumn(TICKS, clock.ticks(frame))
                .withColumn(BLOCK, explode(array_distinct(readers)))
                .withColumn(NEIGHBOURS, neighbours(frame, lags, id, clock))
                .where(col(BLOCK).eqNullSafe(own));
        Column all = PredictionColumns.predictions(fit, col(NEIGHBOURS), stack);
        return PredictionColumns.byTarget(fit, frame, derived, List.of(INSTANT, TICKS, BLOCK, NEIGHBOURS), all, SUFFIX);
    }

    /** The block of the instant that is some steps after a row's. */
    private static Column block(Ticks clock, int steps) {
        return floor(
                col(TICKS).plus(Math.multiplyExact(clock.step(), steps)).divide((double) clock.step() * BLOCK_STEPS));
    }

    /** The instants t, t − 1, …, and then t + 1 if there is feedthrough, with null for each that has no row. */
    private static Column neighbours(Frame frame, Lags lags, Column id, Ticks clock) {
        Column time = col(TICKS);
        WindowSpec window = Window.partitionBy(id, col(BLOCK)).orderBy(time);
        List<Column> instants = new ArrayList<>(List.of(col(INSTANT)));
        for (int back = 1; back < lags.history(); back++) {
            Column present = lag(time, back).over(window).equalTo(time.minus(back * clock.step()));
            instants.add(when(present, lag(INSTANT, back).over(window)));
        }
        if (lags.feedthrough()) {
            Column present = lead(time, 1).over(window).equalTo(time.plus(clock.step()));
            instants.add(when(present, lead(INSTANT, 1).over(window)));
        }
        Column twice = concat_ws(
                " ",
                lit("two rows of a trajectory have the same time:"),
                id,
                frame.column(clock.column()).cast("string"));
        return when(id.isNull(), lit(null))
                .when(lag(time, 1).over(window).equalTo(time), raise_error(twice))
                .otherwise(struct(instants.toArray(Column[]::new)));
    }

    /** Lays the neighbours out as x[t] … x[t−P+1], u[t] … u[t−Q+1], u[t+1]. Each is [states | inputs]. */
    private record Stack(RowFields fields, int states, int inputs, Lags lags) implements PredictionColumns.Regressors {
        @Override
        public double[] of(Row neighbours) {
            double[] stacked =
                    new double[states * lags.states() + inputs * (lags.inputs() + (lags.feedthrough() ? 1 : 0))];
            double[] instant = new double[states + inputs];
            for (int k = 0; k < neighbours.length(); k++) {
                if (neighbours.isNullAt(k)) {
                    Arrays.fill(instant, Double.NaN);
                } else {
                    fields.read(neighbours.getStruct(k), instant, true, () -> PredictionColumns.PLACE);
                }
                if (k < lags.states()) {
                    System.arraycopy(instant, 0, stacked, k * states, states);
                }
                if (k < lags.inputs() || k == lags.history()) {
                    int start = states * lags.states() + inputs * Math.min(k, lags.inputs());
                    System.arraycopy(instant, states, stacked, start, inputs);
                }
            }
            return stacked;
        }
    }
}
