package org.rankfit.internal.summary;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankfit.internal.base.Dense;

/**
 * A few stretches of consecutive instants, spread over a system's record. Moments have lost the order of time, and these
 * are enough to see whether a fit's residuals are white.
 *
 * @param stretches rows of [states | inputs]
 */
public record Excerpt(List<Dense> stretches) implements Serializable {
    public static final Excerpt NONE = new Excerpt(List.of());

    private static final int MOST_ROWS = 4096;
    private static final int LEAST_ROWS = 256;

    /** The multiplications that the residuals of an excerpt should take. */
    private static final long WORK = 1 << 24;

    /** A model with more coefficients gets no excerpt. */
    private static final long MOST_COEFFICIENTS = 1 << 20;

    private static final int BLOCKS = 8;

    public Excerpt {
        stretches = List.copyOf(stretches);
    }

    /** The most instants to keep; 0 for none. */
    private static int capacity(Schema schema) {
        long coefficients = (long) schema.dy() * schema.regressors();
        if (coefficients > MOST_COEFFICIENTS || schema.terms().history() > MOST_ROWS / BLOCKS) {
            return 0;
        }
        long rows = Math.min(MOST_ROWS, Math.max(LEAST_ROWS, WORK / coefficients));
        return (int) Math.max(rows, (long) BLOCKS * schema.terms().history());
    }

    /** Keeps every other stretch of both, until they fit. */
    public Excerpt merge(Excerpt other, Schema schema) {
        List<Dense> kept =
                Stream.concat(stretches.stream(), other.stretches.stream()).toList();
        while (kept.size() > 1 && kept.stream().mapToInt(Dense::rows).sum() > capacity(schema)) {
            List<Dense> all = kept;
            int longer = IntStream.range(0, all.size())
                    .map(i -> all.get(i).rows() * (i % 2 == 0 ? 1 : -1))
                    .sum();
            kept = IntStream.range(0, all.size())
                    .filter(i -> i % 2 == (longer >= 0 ? 0 : 1))
                    .mapToObj(all::get)
                    .toList();
        }
        return new Excerpt(kept);
    }

    /** Keeps every k-th block of instants, and doubles k whenever it is full. */
    static final class Collector {
        private final int history;
        private final int blockRows;
        private final int blocks;
        private final List<Instant> kept = new ArrayList<>();
        private long seen;
        private long trajectory;
        private long stride = 1;

        @SuppressWarnings("ArrayRecordComponent") // Never compared.
        private record Instant(long index, long trajectory, double[] values) {}

        Collector(Schema schema) {
            history = schema.terms().history();
            int capacity = capacity(schema);
            blockRows = Math.max(capacity / BLOCKS, Math.max(LEAST_ROWS / 2, 4 * history));
            blocks = capacity / blockRows;
        }

        void add(double[] state, double[] input) {
            if (blocks > 0 && seen == stride * blocks * blockRows) {
                stride *= 2;
                kept.removeIf(instant -> !isWanted(instant.index));
            }
            if (blocks > 0 && isWanted(seen)) {
                double[] values = Arrays.copyOf(state, state.length + input.length);
                System.arraycopy(input, 0, values, state.length, input.length);
                kept.add(new Instant(seen, trajectory, values));
            }
            seen++;
        }

        private boolean isWanted(long index) {
            return (index / blockRows & (stride - 1)) == 0;
        }

        void endTrajectory() {
            trajectory++;
        }

        void clear() {
            kept.clear();
            seen = 0;
            stride = 1;
        }

        Excerpt excerpt() {
            List<Dense> stretches = new ArrayList<>();
            int first = 0;
            for (int i = 1; i <= kept.size(); i++) {
                Instant last = kept.get(i - 1);
                if (i == kept.size()
                        || kept.get(i).index != last.index + 1
                        || kept.get(i).trajectory != last.trajectory) {
                    if (i - first > history) {
                        stretches.add(Dense.of(kept.subList(first, i).stream()
                                .map(Instant::values)
                                .toArray(double[][]::new)));
                    }
                    first = i;
                }
            }
            return new Excerpt(stretches);
        }
    }
}
