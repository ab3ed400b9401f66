package org.rankfit.internal.spark.jobs;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.rankfit.SystemFit;
import org.rankfit.SystemIdentification;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.summary.Categories;
import org.rankfit.internal.summary.Lags;

/** The roles of a Dataset's columns in a system's trajectories. */
public record SeriesRoles(
        String time,
        List<String> states,
        List<String> inputs,
        @Nullable String id,
        Step step,
        List<String> categorical,
        boolean dropMissing) {
    private static final String ID = "id";
    private static final String TICKS = "ticks";

    /** The step that the user gave: 0 for none, and otherwise microseconds if it was a Duration. */
    public record Step(long ticks, boolean isDuration) {
        public static final Step DEFAULT = new Step(0, false);
    }

    public SeriesRoles {
        Objects.requireNonNull(time, "time");
        states = List.copyOf(states);
        inputs = List.copyOf(inputs);
        categorical = List.copyOf(categorical);
        Checks.atLeast("the number of states", states.size(), 1);
        Frame.requireDistinct(
                Lists.concat(Lists.concat(states, inputs), id == null ? List.of(time) : List.of(time, id)));
    }

    public Summarised summarise(SystemIdentification system, Dataset<Row> data) {
        Frame frame = new Frame(data);
        Ticks clock = clock(frame);
        RowFields x = RowFields.of(frame, states);
        RowFields given = RowFields.of(frame, inputs, categorical, true);
        Categories levels = LevelCensus.of(frame, x.then(given), categorical);
        RowFields u = given.with(levels);
        List<Column> columns = Lists.concat(
                x.then(u).select(frame),
                List.of(trajectory(frame).as(ID), clock.ticks(frame).as(TICKS)));
        Dataset<Row> instants = frame.data().select(columns.toArray(Column[]::new));
        Dataset<Row> sorted = instants.sort(ID, TICKS);
        Function<SystemIdentification, Summarised> pass =
                lags -> new TrajectoryReducer(lags, x, u, id, clock, dropMissing)
                        .run(sorted, TrajectoryReducer.Stretch.class)
                        .inside()
                        .with(levels);
        if (FitAccess.lags(system).isPresent()) {
            return pass.apply(system);
        }
        // At one lag, each unbroken run of rows has one transition fewer than it has rows.
        Summarised shortest = pass.apply(system.withMaxLags(1));
        long rows = JobFailures.translated(instants::count) - shortest.droppedRows();
        int window = Lags.window(
                x.width() + u.width(), rows, rows - shortest.summary().samples());
        return pass.apply(system.withMaxLags(window));
    }

    public Dataset<Row> predict(SystemFit fit, Dataset<Row> data) {
        Frame frame = new Frame(data);
        return LaggedPredictions.add(fit, frame, trajectory(frame), clock(frame));
    }

    private Ticks clock(Frame frame) {
        return Ticks.of(time, frame.type(time), step);
    }

    /** As plain text, so that Spark's order and Java's equality agree whatever the type or collation. */
    private Column trajectory(Frame frame) {
        if (id == null) {
            return functions.lit("");
        }
        Column column = frame.column(id);
        return frame.type(id).equals(DataTypes.BinaryType) ? functions.hex(column) : column.cast(DataTypes.StringType);
    }
}
