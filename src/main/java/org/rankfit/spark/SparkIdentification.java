package org.rankfit.spark;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.rankfit.SystemFit;
import org.rankfit.SystemIdentification;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Checks;

/**
 * System identification on a Dataset in which a row is one instant of one trajectory. These settings are immutable, and
 * safe to share between threads.
 *
 * <p>The rows may come in any order: Spark sorts them by id and time, and a trajectory may span any number of
 * partitions. After that, only a summary and 2P rows leave a partition, for P lags.
 *
 * <p>Columns are matched by their exact names. Bad data is an {@link IllegalArgumentException} that names the
 * trajectory and the time. Two rows of a trajectory at the same time, or less than a step apart, are always refused. A
 * job that fails for another reason is an {@link IllegalStateException}.
 */
public final class SparkIdentification {
    private static final String ID = "id";
    private static final String TICKS = "ticks";

    private final String time;
    private final List<String> states;
    private final List<String> inputs;
    private final @Nullable String id;
    private final Clock.Step step;
    private final boolean dropMissing;

    private SparkIdentification(
            String time,
            List<String> states,
            List<String> inputs,
            @Nullable String id,
            Clock.Step step,
            boolean dropMissing) {
        this.time = Objects.requireNonNull(time, "time");
        this.states = List.copyOf(states);
        this.inputs = List.copyOf(inputs);
        this.id = id;
        this.step = step;
        this.dropMissing = dropMissing;
        Checks.atLeast("the number of states", states.size(), 1);
        Columns.requireDistinct(
                Columns.concat(Columns.concat(states, inputs), id == null ? List.of(time) : List.of(time, id)));
    }

    /**
     * Chooses the columns of one trajectory without inputs, in which a missing value or a gap is refused.
     *
     * @param time a column of integers, dates or timestamps
     * @param states the d ≥ 1 numeric columns of x
     * @return the settings
     * @throws IllegalArgumentException if there are no states, or a column is named twice
     */
    public static SparkIdentification of(String time, List<String> states) {
        return new SparkIdentification(time, states, List.of(), null, Clock.Step.DEFAULT, false);
    }

    /**
     * Tells several trajectories apart. No transition leads from one to another.
     *
     * @param column has the same value in all rows of a trajectory; values are compared as text
     * @return a changed copy
     */
    public SparkIdentification withIdColumn(String column) {
        return new SparkIdentification(
                time, states, inputs, Objects.requireNonNull(column, "column"), step, dropMissing);
    }

    /**
     * Adds control inputs. Those of a row act on the next row's state.
     *
     * @param columns the numeric columns of u
     * @return a changed copy
     */
    public SparkIdentification withInputColumns(List<String> columns) {
        return new SparkIdentification(time, states, columns, id, step, dropMissing);
    }

    /**
     * Sets the distance between consecutive rows, for a time column of integers.
     *
     * @param step at least 1, which is the default
     * @return a changed copy
     * @throws IllegalArgumentException if it is out of range
     */
    public SparkIdentification withStep(long step) {
        return new SparkIdentification(
                time, states, inputs, id, new Clock.Step(Checks.atLeast("step", step, 1), false), dropMissing);
    }

    /**
     * Sets the time between consecutive rows. Timestamps need it; for dates the default is one day.
     *
     * @param step a positive, whole number of microseconds
     * @return a changed copy
     * @throws IllegalArgumentException if it is out of range
     */
    public SparkIdentification withStep(Duration step) {
        long micros = TimeUnit.MICROSECONDS.convert(step);
        if (micros < 1 || step.toNanosPart() % 1000 != 0) {
            throw new IllegalArgumentException(
                    "step must be a positive, whole number of microseconds, but was " + step);
        }
        return new SparkIdentification(time, states, inputs, id, new Clock.Step(micros, true), dropMissing);
    }

    /**
     * Chooses what becomes of a gap in time, and of a row with a null or NaN in a chosen column. An infinite value is
     * always refused.
     *
     * @param dropMissing true to drop the row and break the trajectory there, false to refuse the data
     * @return a changed copy
     */
    public SparkIdentification withDropMissing(boolean dropMissing) {
        return new SparkIdentification(time, states, inputs, id, step, dropMissing);
    }

    /**
     * Summarises the transitions on the executors.
     *
     * @param system gives the lags; the summary depends on none of its other settings
     * @param data the instants, in any order
     * @return the summary, with the numbers of dropped rows and gaps
     */
    public SparkSummary summarize(SystemIdentification system, Dataset<Row> data) {
        Clock clock = clock(data);
        List<Column> values = Columns.doubles(data, Columns.concat(states, inputs));
        Column[] columns = new Column[values.size() + 2];
        for (int j = 0; j < values.size(); j++) {
            columns[j] = values.get(j).as("value" + j);
        }
        columns[values.size()] = id(data).as(ID);
        columns[values.size() + 1] = clock.ticks().as(TICKS);
        return new TrajectoryReducer(system, states, inputs, id, clock, dropMissing)
                .run(data.select(columns).sort(ID, TICKS), TrajectoryReducer.Stretch.class)
                .inside();
    }

    /**
     * Summarises the transitions, and fits the summary on the driver.
     *
     * @param backend the driver's, for work that does not grow with the rows
     * @param system the estimator, the lags and the other settings
     * @param data the instants, in any order
     * @return what a local fit to these trajectories gives, to rounding, with a warning of what was dropped
     */
    public SystemFit fit(Backend backend, SystemIdentification system, Dataset<Row> data) {
        SparkSummary transitions = summarize(system, data);
        return system.fit(backend, transitions.summary()).withAddedWarnings(transitions.warnings());
    }

    /**
     * Adds a column {@code x_next} for each state {@code x}: the prediction for one step after the row's time. It is
     * null where a row or a value that it needs is missing. Nothing runs until an action, which fails if a value is
     * infinite or, with several lags, if two rows of a trajectory have the same time.
     *
     * @param fit names the states and the inputs; these settings give the id, the time and the step
     * @param data the instants, in any order
     * @return all rows and columns of the data, in any order, and the predictions
     * @throws IllegalArgumentException if a column is absent, or a new name is taken
     */
    public Dataset<Row> predict(SystemFit fit, Dataset<Row> data) {
        return LaggedPredictions.add(fit, data, id(data), clock(data));
    }

    private Clock clock(Dataset<Row> data) {
        return Clock.of(time, Columns.type(data, time), step);
    }

    /** As plain text, so that Spark's order and Java's equality agree whatever the type or collation. */
    private Column id(Dataset<Row> data) {
        if (id == null) {
            return functions.lit("");
        }
        Column column = Columns.named(id);
        return Columns.type(data, id).equals(DataTypes.BinaryType)
                ? functions.hex(column)
                : column.cast(DataTypes.StringType);
    }
}
