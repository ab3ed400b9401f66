package org.rankfit.internal.plot;

import java.util.List;
import java.util.stream.Stream;

/** What to draw, free of any chart library. {@link ChartFiles} draws it. */
public record Chart(String title, Axis x, Axis y, List<Series> series, List<Threshold> thresholds, boolean unitCircle) {
    /** A named horizontal line. */
    public record Threshold(String name, double value) {}

    public Chart {
        series = List.copyOf(series);
        thresholds = List.copyOf(thresholds);
    }

    public static Chart of(String title, Axis x, Axis y) {
        return new Chart(title, x, y, List.of(), List.of(), false);
    }

    public Chart with(Series added) {
        return new Chart(title, x, y, append(series, added), thresholds, unitCircle);
    }

    public Chart withThreshold(String name, double value) {
        return new Chart(title, x, y, series, append(thresholds, new Threshold(name, value)), unitCircle);
    }

    /** Adds the unit circle, and gives both axes one linear scale so that it is round. */
    public Chart withUnitCircle() {
        return new Chart(title, Axis.linear(x.label()), Axis.linear(y.label()), series, thresholds, true);
    }

    private static <T> List<T> append(List<T> list, T last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }
}
