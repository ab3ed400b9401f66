package org.rankfit.spark;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.rankfit.SystemFit;
import org.rankfit.SystemIdentification;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.spark.jobs.SeriesRoles;
import org.rankfit.internal.spark.jobs.SeriesRoles.Step;

/**
 * System identification on a Dataset in which a row is one instant of one trajectory. These settings are immutable, and
 * safe to share between threads.
 *
 * <p>The rows may come in any order: Spark sorts them by id and time, and a trajectory may span any number of
 * partitions. After that, only a summary and twice as many rows as lags leave a partition.
 *
 * <p>Columns are matched by their exact names, and may be Vectors or arrays as in {@link SparkRegression}. Bad data is an {@link IllegalArgumentException} that names the
 * trajectory and the time. Two rows of a trajectory at the same time, or less than a step apart, are always refused. A
 * job that fails for another reason is an {@link IllegalStateException}.
 */
public final class SparkIdentification {
    private final SeriesRoles columns;

    private SparkIdentification(SeriesRoles columns) {
        this.columns = columns;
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
        return new SparkIdentification(new SeriesRoles(time, states, List.of(), null, Step.DEFAULT, List.of(), false));
    }

    /**
     * Tells several trajectories apart. No transition leads from one to another.
     *
     * @param column has the same value in all rows of a trajectory; values are compared as text
     * @return a changed copy
     */
    public SparkIdentification withIdColumn(String column) {
        return with(columns.inputs(), Objects.requireNonNull(column, "column"), columns.step(), columns.dropMissing());
    }

    /**
     * Adds control inputs. Those of a row act on the next row's state.
     *
     * @param columns the columns of u; one of text or truth values is a category
     * @return a changed copy
     */
    public SparkIdentification withInputColumns(List<String> columns) {
        return with(columns, this.columns.id(), this.columns.step(), this.columns.dropMissing());
    }

    /**
     * As {@link SparkRegression#withCategoricalColumns}.
     *
     * @param names some of the inputs
     * @return a changed copy
     */
    public SparkIdentification withCategoricalColumns(List<String> names) {
        return new SparkIdentification(new SeriesRoles(
                columns.time(),
                columns.states(),
                columns.inputs(),
                columns.id(),
                columns.step(),
                names,
                columns.dropMissing()));
    }

    /**
     * Sets the distance between consecutive rows, for a time column of integers.
     *
     * @param step at least 1, which is the default
     * @return a changed copy
     * @throws IllegalArgumentException if it is out of range
     */
    public SparkIdentification withStep(long step) {
        return with(
                columns.inputs(),
                columns.id(),
                new Step(Checks.atLeast("step", step, 1), false),
                columns.dropMissing());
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
        return with(columns.inputs(), columns.id(), new Step(micros, true), columns.dropMissing());
    }

    /**
     * Chooses what becomes of a gap in time, and of a row with a null or NaN in a chosen column. An infinite value is
     * always refused.
     *
     * @param dropMissing true to drop the row and break the trajectory there, false to refuse the data
     * @return a changed copy
     */
    public SparkIdentification withDropMissing(boolean dropMissing) {
        return with(columns.inputs(), columns.id(), columns.step(), dropMissing);
    }

    /**
     * Summarises the transitions on the executors.
     *
     * @param system gives the lags; the summary depends on none of its other settings. If it chooses them from the data, {@link SystemIdentification#withMaxLags} spares a second pass
     * @param data the instants, in any order
     * @return the summary, with the numbers of dropped rows and gaps
     */
    public SparkSummary summarize(SystemIdentification system, Dataset<Row> data) {
        return new SparkSummary(columns.summarise(system, data));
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
     * null where a row or a value that it needs is missing; with feedthrough it needs the next row's inputs. Nothing runs until an action, which fails if a value is
     * infinite or, with several lags, if two rows of a trajectory have the same time.
     *
     * @param fit names the states and the inputs; these settings give the id, the time and the step
     * @param data the instants, in any order
     * @return all rows and columns of the data, in any order, and the predictions
     * @throws IllegalArgumentException if a column is absent, or a new name is taken
     */
    public Dataset<Row> predict(SystemFit fit, Dataset<Row> data) {
        return columns.predict(fit, data);
    }

    private SparkIdentification with(List<String> inputs, @Nullable String id, Step step, boolean dropMissing) {
        return new SparkIdentification(new SeriesRoles(
                columns.time(), columns.states(), inputs, id, step, columns.categorical(), dropMissing));
    }
}
