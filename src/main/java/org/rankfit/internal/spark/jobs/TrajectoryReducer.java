package org.rankfit.internal.spark.jobs;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.rankfit.SystemIdentification;
import org.rankfit.TrajectoryBuilder;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.bridge.FitAccess;

/**
 * Summarises rows of [states | inputs | id | ticks], sorted by id and time. A transition spans H + 1 rows, so those
 * across the border of two partitions are exactly the ones in the last H rows of one and the first H of the next.
 */
record TrajectoryReducer(
        SystemIdentification system,
        RowFields states,
        RowFields inputs,
        @Nullable String idColumn,
        Ticks clock,
        boolean dropMissing)
        implements Reducer<TrajectoryReducer.Stretch> {
    /** Consecutive partitions: the transitions inside them, and up to H rows from each end. */
    record Stretch(Summarised inside, List<Point> head, List<Point> tail) implements Serializable {}

    /** One row. Its values are null if it was dropped. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed once read.
    record Point(String id, long time, double @Nullable [] values) implements Serializable {}

    RowFields fields() {
        return states.then(inputs);
    }

    @Override
    public Stretch reduce(Backend backend, int partition, Iterator<Row> rows) {
        RowFields fields = fields();
        int width = fields.width();
        List<Point> head = new ArrayList<>();
        Deque<Point> tail = new ArrayDeque<>();
        long dropped = 0;
        long gaps = 0;
        try (TrajectoryBuilder builder = builder(backend)) {
            while (rows.hasNext()) {
                Point point = read(rows.next(), fields, width);
                dropped += point == null || point.values() == null ? 1 : 0;
                if (point != null) {
                    gaps += add(builder, tail.peekLast(), point) ? 1 : 0;
                    tail.addLast(point);
                    if (head.size() < history()) {
                        head.add(point);
                    } else {
                        tail.removeFirst();
                    }
                }
            }
            return new Stretch(Summarised.on(backend, builder.build(), dropped, gaps), head, List.copyOf(tail));
        }
    }

    @Override
    public Stretch merge(Backend backend, Stretch earlier, Stretch later) {
        List<Point> border = Lists.concat(earlier.tail(), later.head());
        long gaps = 0;
        Summarised inside = earlier.inside().merge(backend, later.inside());
        try (TrajectoryBuilder builder = builder(backend)) {
            for (int i = 0; i < border.size(); i++) {
                boolean gap = add(builder, i == 0 ? null : border.get(i - 1), border.get(i));
                gaps += gap && i == earlier.tail().size() ? 1 : 0;
            }
            inside = inside.merge(backend, Summarised.on(backend, builder.build(), 0, gaps));
        }
        List<Point> heads = Lists.concat(earlier.head(), later.head());
        List<Point> tails = Lists.concat(earlier.tail(), later.tail());
        return new Stretch(
                inside,
                heads.stream().limit(history()).toList(),
                tails.stream().skip(Math.max(0, tails.size() - history())).toList());
    }

    private TrajectoryBuilder builder(Backend backend) {
        return system.trajectoryBuilder(backend, states.names(), inputs.names());
    }

    private int history() {
        return FitAccess.lags(system).orElseThrow().history();
    }

    /** Null for a dropped row that has no id or no time, and so no place in any trajectory. */
    private @Nullable Point read(Row row, RowFields fields, int width) {
        int idField = fields.all().size();
        int timeField = idField + 1;
        if (row.isNullAt(idField) || row.isNullAt(timeField)) {
            if (dropMissing) {
                return null;
            }
            String problem = "the value is missing (null); " + RowFields.DROP_CURE;
            throw row.isNullAt(timeField)
                    ? RowFields.refusal(trajectory(String.valueOf(row.get(idField))), clock.column(), problem)
                    : RowFields.refusal(
                            "time " + clock.show(row.getLong(timeField)), String.valueOf(idColumn), problem);
        }
        String id = row.getString(idField);
        long time = row.getLong(timeField);
        double[] values = new double[width];
        boolean complete = fields.read(row, values, dropMissing, () -> place(id, time));
        return new Point(id, time, complete ? values : null);
    }

    /** Returns whether there is a gap in time before the point. */
    private boolean add(TrajectoryBuilder builder, @Nullable Point previous, Point point) {
        boolean gap = false;
        if (previous != null && previous.id().equals(point.id())) {
            gap = isGap(previous.time(), point);
        } else {
            builder.endTrajectory();
        }
        double[] values = point.values();
        if (gap || values == null) {
            builder.endTrajectory();
        }
        if (values != null) {
            int d = states.width();
            builder.add(Arrays.copyOf(values, d), Arrays.copyOfRange(values, d, values.length));
        }
        return gap;
    }

    private boolean isGap(long previous, Point point) {
        // Sorted times can be more than Long.MAX_VALUE apart.
        int order = Long.compareUnsigned(point.time() - previous, clock.step());
        if (order == 0 || (order > 0 && dropMissing)) {
            return order > 0;
        }
        String problem;
        if (point.time() == previous) {
            problem = "two rows have this time; remove one"
                    + (idColumn == null ? ", or tell them apart with withIdColumn" : "");
        } else if (order < 0) {
            problem = "the row before, at " + clock.show(previous) + ", is less than a step away; check withStep";
        } else {
            problem = "there is a gap after " + clock.show(previous)
                    + "; check withStep, or call withDropMissing(true) to break the trajectory there";
        }
        throw new IllegalArgumentException(place(point.id(), point.time()) + ": " + problem);
    }

    private String place(String id, long time) {
        return trajectory(id) + " at time " + clock.show(time);
    }

    private String trajectory(String id) {
        return idColumn == null ? "the trajectory" : "trajectory " + Words.quote(id);
    }
}
