package org.rankfit.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.CsvWriter;

/**
 * Spots codes for missing values, such as −9999: a repeated value far outside the rest of its column. It keeps the few
 * smallest and largest values of each column, so that most values cost two comparisons.
 */
final class CodeWatch {
    private static final int EXTREMES = 5;
    private static final int MOST_CODES = 2;
    private static final int MAX_COLUMNS = 2000;

    /** Of rows that come in blocks, all are watched up to so many values, and then a sample. */
    private static final long ALL_VALUES = 1 << 21;

    /** A prime, so that it falls in step with no period of the data. */
    private static final int STRIDE = 61;

    /** 99, −999, −99.99, 88 or 777. */
    private static final Pattern TYPICAL = Pattern.compile("-9|-?(0\\.)?9[9.]*9|-?(77+|88+)|-?99+[78]");

    private final int width;
    private final Side low;
    private final Side high;
    private long rows;

    CodeWatch(int columns) {
        width = Math.min(columns, MAX_COLUMNS);
        low = new Side(width);
        high = new Side(width);
    }

    /** NaN is passed over. */
    void add(double[] row) {
        add(row, 0, width);
    }

    /** Takes rows whose columns are those from {@code first} on. */
    void add(RowBlock block, int first) {
        double[] row = new double[width];
        int count = Math.min(block.columns(), width - first);
        for (int i = 0; i < block.rows() && count > 0; i += rows * width < ALL_VALUES ? 1 : STRIDE) {
            block.values().get(i * block.columns(), row, first, count);
            add(row, first, first + count);
        }
    }

    private void add(double[] row, int from, int to) {
        for (int j = from; j < to; j++) {
            if (row[j] <= low.bounds[j]) {
                low.add(j, row[j]);
            }
            if (-row[j] <= high.bounds[j]) {
                high.add(j, -row[j]);
            }
        }
        rows += from == 0 ? 1 : 0;
    }

    /** One note about all codes, or none. */
    List<String> notes(List<String> names, Predicate<String> exempt) {
        Map<Double, List<String>> columnsByCode = new TreeMap<>();
        for (int j = 0; j < width; j++) {
            if ((low.repeats(j) || high.repeats(j)) && !exempt.test(names.get(j))) {
                for (double code : codes(j)) {
                    columnsByCode
                            .computeIfAbsent(code, unused -> new ArrayList<>())
                            .add(names.get(j));
                }
            }
        }
        if (columnsByCode.isEmpty()) {
            return List.of();
        }
        List<Double> shown = columnsByCode.keySet().stream().limit(2 * EXTREMES).toList();
        return List.of(shown.stream()
                        .map(code -> spelt(code) + " in " + Words.list(columnsByCode.getOrDefault(code, List.of())))
                        .collect(Collectors.joining(
                                "; ", "took for values, though they repeat far outside their columns: ", ""))
                + ". If they stand for missing values, use `withMissing("
                + shown.stream().map(CodeWatch::spelt).collect(Collectors.joining(",")) + ")` and `withDropMissing`");
    }

    private List<Double> codes(int column) {
        TreeMap<Double, Long> counts = new TreeMap<>();
        low.collect(column, 1, counts);
        high.collect(column, -1, counts);
        List<Double> codes = new ArrayList<>();
        // A code at one end widens the range against which the other end is judged, so each end gets two turns.
        for (int turn = 0; turn < 4; turn++) {
            List<Double> inwards = List.copyOf(turn % 2 == 0 ? counts.keySet() : counts.descendingKeySet());
            for (int count = MOST_CODES; count > 0; count--) {
                if (areCodes(inwards, count, counts)) {
                    codes.addAll(inwards.subList(0, count));
                    codes.forEach(counts::remove);
                    break;
                }
            }
        }
        return codes;
    }

    /** Judges the outermost values against the rest, which must vary: otherwise the column is an indicator. */
    private boolean areCodes(List<Double> inwards, int count, Map<Double, Long> counts) {
        if (inwards.size() < count + 2) {
            return false;
        }
        List<Double> rest = inwards.subList(count, inwards.size());
        double edge = rest.get(0);
        double range = Math.abs(rest.get(rest.size() - 1) - edge);
        int near = Math.min(rest.size() - 1, EXTREMES - 1 - count);
        double spacing = Math.abs(rest.get(near) - edge) / near;
        boolean whole = rest.stream().allMatch(value -> value == Math.rint(value));
        for (double value : inwards.subList(0, count)) {
            double gap = Math.abs(value - edge);
            long times = counts.getOrDefault(value, 0L);
            boolean typical = TYPICAL.matcher(spelt(value)).matches();
            boolean negative = value < 0 && edge >= 0 && (typical || value == Math.rint(value));
            boolean code;
            if (value == 0) {
                code = !whole && rest.size() > EXTREMES && gap > 3 * range && times > 2 && 5 * times < rows;
            } else if (typical || negative) {
                code = times > 1 && gap > 5 * spacing && (negative || gap > range / 4);
            } else {
                // The levels of a designed experiment, such as its doses, repeat alike.
                code = rest.size() >= EXTREMES && gap > 2 * range && times > 2 * counts.getOrDefault(edge, 0L);
            }
            if (!code) {
                return false;
            }
        }
        return true;
    }

    /** An array of float32 holds −99.99 as the nearest float. */
    private static String spelt(double value) {
        float single = (float) value;
        return CsvWriter.format(
                single == value && value != Math.rint(value)
                        ? Double.parseDouble(Float.toString(single))
                        : value + 0.0);
    }

    /** Each column's smallest distinct values, rising, and how often each has come. */
    private static final class Side {
        private final double[] bounds;
        private final double[] values;
        private final long[] counts;

        Side(int width) {
            bounds = new double[width];
            values = new double[width * EXTREMES];
            counts = new long[values.length];
            Arrays.fill(bounds, Double.POSITIVE_INFINITY);
            Arrays.fill(values, Double.POSITIVE_INFINITY);
        }

        void add(int column, double value) {
            int place = column * EXTREMES;
            int last = place + EXTREMES - 1;
            while (values[place] < value) {
                place++;
            }
            if (values[place] != value) {
                System.arraycopy(values, place, values, place + 1, last - place);
                System.arraycopy(counts, place, counts, place + 1, last - place);
                values[place] = value;
                counts[place] = 0;
                bounds[column] = values[last];
            }
            counts[place]++;
        }

        boolean repeats(int column) {
            return counts[column * EXTREMES] > 1;
        }

        void collect(int column, int sign, Map<Double, Long> into) {
            for (int place = column * EXTREMES; place < (column + 1) * EXTREMES && counts[place] > 0; place++) {
                into.put(sign * values[place] + 0.0, counts[place]);
            }
        }
    }
}
