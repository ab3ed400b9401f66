package org.rankfit.internal.data;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Puts rows in the order of their ids and times, and says where trajectories end. Rows that come id by id, forwards or
 * backwards in time, take no memory. Any others are sorted, for which their keys are held.
 */
final class Timeline {
    /** The time and id of each row. Ids count from 0 as they first appear. */
    interface Keys {
        int size();

        double time(int row);

        int id(int row);
    }

    enum Order {
        AS_WRITTEN,
        REVERSED,
        SORTED
    }

    /** What leads to a row from the one before it. */
    enum Link {
        STEP,
        START,
        GAP,
        RESTART,
        /** Less than half a step. */
        REPEAT
    }

    private final boolean ignoreGaps;
    private final Map<Link, Integer> counts = new EnumMap<>(Link.class);
    private final Map<Link, Integer> firsts = new EnumMap<>(Link.class);
    private final @Nullable Cadence cadence;
    private Keys keys;
    private IntUnaryOperator rows = position -> position;
    private Order order = Order.AS_WRITTEN;
    private Moves moves;

    /** With {@code ignoreGaps}, only the ids count. The last two arguments are the {@link Cadence}'s. */
    Timeline(Keys given, boolean ignoreGaps, boolean calendar, double offset) {
        this.keys = given;
        this.ignoreGaps = ignoreGaps;
        if (IntStream.range(1, given.size()).anyMatch(row -> given.id(row - 1) > given.id(row))) {
            keys = held(given);
            rows = byId(IntStream.range(0, keys.size()).toArray());
        }
        moves = new Moves(keys, rows);
        if (!ignoreGaps) {
            putInOrder();
        }
        cadence = moves.sizes.length == 0 ? null : new Cadence(keys, rows, moves, calendar, offset);
        for (int position = 0; position < keys.size(); position++) {
            Link link = link(position);
            if (link != Link.STEP) {
                counts.merge(link, 1, Integer::sum);
                firsts.putIfAbsent(link, row(position));
            }
        }
    }

    private void putInOrder() {
        if (moves.ups > 0 && moves.downs > 0) {
            keys = held(keys);
            IntUnaryOperator sorted = byId(byTime());
            Moves then = new Moves(keys, sorted);
            // Runs that overlap in time are trajectories of their own, which sorting would shuffle together.
            if (then.isSpacedOut() || !moves.isInRuns()) {
                rows = sorted;
                moves = then;
                order = Order.SORTED;
            }
        }
        if (moves.downs > moves.ups) {
            IntUnaryOperator backwards = rows;
            int last = keys.size() - 1;
            rows = position -> backwards.applyAsInt(last - position);
            order = Order.REVERSED;
        }
    }

    int size() {
        return keys.size();
    }

    /** The row of the file that comes at this position in time. */
    int row(int position) {
        return rows.applyAsInt(position);
    }

    double time(int position) {
        return keys.time(row(position));
    }

    Link link(int position) {
        if (position == 0 || keys.id(row(position - 1)) != keys.id(row(position))) {
            return Link.START;
        }
        if (ignoreGaps || cadence == null) {
            return Link.STEP;
        }
        double from = time(position - 1);
        double to = time(position);
        if (to < from) {
            return Link.RESTART;
        }
        long steps = cadence.steps(from, to);
        return steps == 1 ? Link.STEP : steps == 0 ? Link.REPEAT : Link.GAP;
    }

    Order order() {
        return order;
    }

    Moves moves() {
        return moves;
    }

    /** Null if the clock never moves. */
    @Nullable
    Cadence cadence() {
        return cadence;
    }

    /** How often a trajectory begins so. */
    int count(Link link) {
        return counts.getOrDefault(link, 0);
    }

    /** The first row that such a link leads to. */
    int first(Link link) {
        return firsts.getOrDefault(link, 0);
    }

    /** Whether both give the same trajectories. */
    boolean isLike(Timeline other) {
        return IntStream.range(0, size())
                .allMatch(position -> row(position) == other.row(position) && link(position) == other.link(position));
    }

    /** Sorts primitives only: each time's rank goes above its row's number in one long. */
    private int[] byTime() {
        double[] times = IntStream.range(0, keys.size()).mapToDouble(keys::time).toArray();
        Arrays.sort(times);
        long[] ranked = new long[times.length];
        Arrays.setAll(ranked, row -> (long) Arrays.binarySearch(times, keys.time(row)) << Integer.SIZE | row);
        Arrays.sort(ranked);
        return Arrays.stream(ranked).mapToInt(both -> (int) both).toArray();
    }

    /** A counting sort, which keeps the order within each id. */
    private IntUnaryOperator byId(int[] given) {
        int[] starts = new int[Arrays.stream(given).map(keys::id).max().orElse(0) + 2];
        for (int row : given) {
            starts[keys.id(row) + 1]++;
        }
        for (int id = 1; id < starts.length; id++) {
            starts[id] += starts[id - 1];
        }
        int[] grouped = new int[given.length];
        for (int row : given) {
            grouped[starts[keys.id(row)]++] = row;
        }
        return position -> grouped[position];
    }

    private static Keys held(Keys keys) {
        return keys instanceof Held ? keys : new Held(keys);
    }

    private static final class Held implements Keys {
        private final double[] times;
        private final int[] ids;

        Held(Keys keys) {
            times = new double[keys.size()];
            ids = new int[keys.size()];
            for (int row = 0; row < times.length; row++) {
                times[row] = keys.time(row);
                ids[row] = keys.id(row);
            }
        }

        @Override
        public int size() {
            return times.length;
        }

        @Override
        public double time(int row) {
            return times[row];
        }

        @Override
        public int id(int row) {
            return ids[row];
        }
    }
}
