package org.rankfit.internal.plot;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** The range and scale of an axis. {@code whole} says that its values are integers. */
record AxisRange(double low, double high, boolean log, boolean whole) {
    private static final double MARGIN = 0.05;
    private static final double FAR_APART = 20;

    /** Beyond these, the arithmetic that lays out an axis overflows. */
    private static final double LARGEST = 1e280;

    private static final double SMALLEST = 1e-280;

    static boolean isLog(Axis axis, double[] values) {
        DoubleSummaryStatistics all =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        return switch (axis.scale()) {
            case LINEAR -> false;
            case LOG -> all.getMax() >= SMALLEST;
            case AUTO -> all.getCount() > 0 && all.getMin() >= SMALLEST && all.getMax() >= FAR_APART * all.getMin();
        };
    }

    static boolean canShow(double value, boolean log) {
        return Math.abs(value) <= LARGEST && (!log || value >= SMALLEST);
    }

    /** Spans those {@code values} that the scale can show, with a margin. */
    static AxisRange around(double[] values, boolean log) {
        double[] shown = Arrays.stream(values).filter(v -> canShow(v, log)).toArray();
        boolean whole = Arrays.stream(shown).allMatch(v -> v == Math.rint(v));
        double[] places = Arrays.stream(shown).map(v -> log ? Math.log10(v) : v).toArray();
        double low = Arrays.stream(places).min().orElse(0);
        double high = Arrays.stream(places).max().orElse(1);
        double margin = MARGIN * (high - low);
        if (margin <= Math.max(1e-9 * Math.abs(high), SMALLEST)) {
            margin = log ? 0 : whole ? Math.max(1, 1e-3 * Math.abs(high)) : Math.max(Math.abs(high) / 2, SMALLEST);
        }
        if (log) {
            margin = Math.max(margin, (1 - (high - low)) / 2); // a whole decade, so that there are ticks
        }
        return log
                ? new AxisRange(Math.pow(10, low - margin), Math.pow(10, high + margin), true, whole)
                : new AxisRange(low - margin, high + margin, false, whole);
    }

    double clamp(double value) {
        return Math.max(low, Math.min(high, value));
    }
}
