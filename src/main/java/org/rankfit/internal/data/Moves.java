package org.rankfit.internal.data;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;

/** How a clock moves from row to row within its trajectories, when the rows are taken in some order. */
final class Moves {
    private static final int KEPT = 1 << 14;

    final int ups;
    final int downs;
    final int ties;

    /** The first row that repeats the time before it, or −1. */
    final int firstTie;

    /** The magnitude of the largest time, which bounds the rounding of a move. */
    final double largest;

    /** The sizes of the moves in the prevailing direction, or of a fair sample of them, rising. */
    final double[] sizes;

    Moves(Timeline.Keys keys, IntUnaryOperator order) {
        Reservoir forwards = new Reservoir(keys.size());
        Reservoir backwards = new Reservoir(keys.size());
        int repeats = 0;
        int repeat = -1;
        double most = 0;
        double before = 0;
        int idBefore = -1;
        for (int position = 0; position < keys.size(); position++) {
            int row = order.applyAsInt(position);
            double time = keys.time(row);
            int id = keys.id(row);
            if (id == idBefore && time != before) {
                (time > before ? forwards : backwards).add(Math.abs(time - before));
            } else if (id == idBefore && repeats++ == 0) {
                repeat = row;
            }
            most = Math.max(most, Math.abs(time));
            before = time;
            idBefore = id;
        }
        ups = forwards.seen;
        downs = backwards.seen;
        ties = repeats;
        firstTie = repeat;
        largest = most;
        sizes = (downs > ups ? backwards : forwards).sorted();
    }

    /** Whether no two rows come much closer than the others, as those of overlapping runs do once they are sorted. */
    boolean isSpacedOut() {
        return ties == 0 && sizes[0] >= sizes[sizes.length * 3 / 5] / 2;
    }

    /** Whether the rows come in runs: the clock seldom turns, or at least half of its moves are about one step. */
    boolean isInRuns() {
        int moves = ups + downs + ties;
        double median = sizes[sizes.length / 2];
        long steady = Arrays.stream(sizes)
                .filter(size -> Math.abs(size - median) <= median / 4)
                .count();
        return 10L * Math.min(ups, downs) <= moves || 2 * steady * Math.max(ups, downs) >= (long) moves * sizes.length;
    }

    /** A row saved twice, or an hour that comes again when summer time ends, is not yet a habit. */
    boolean keepsRepeating() {
        return ties > 1 && 10L * ties > (long) ups + downs + ties;
    }

    private static final class Reservoir {
        private final SplittableRandom random = new SplittableRandom(0);
        private final double[] kept;
        private int seen;

        Reservoir(int most) {
            kept = new double[Math.min(most, KEPT)];
        }

        void add(double value) {
            int place = seen < kept.length ? seen : random.nextInt(seen + 1);
            if (place < kept.length) {
                kept[place] = value;
            }
            seen++;
        }

        double[] sorted() {
            double[] values = Arrays.copyOf(kept, Math.min(seen, kept.length));
            Arrays.sort(values);
            return values;
        }
    }
}
