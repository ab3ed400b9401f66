package org.rankfit.internal.plot;

import java.util.List;
import java.util.stream.IntStream;

/** Named points. Those that are not finite are left out, and the chart says how many. */
public record Series(String name, Style style, List<Point> points) {
    /** How the points are drawn. Lines join them in the order of x. */
    public enum Style {
        /** Markers joined by a line. */
        LINE,
        /** A dashed line without markers: a bound or a reference. */
        DASHED,
        /** A line without markers, for a signal. */
        CURVE,
        /** A shaded area from y − error to y + error, behind all lines. Each band is darker than the one before. */
        BAND,
        POINTS
    }

    /** A value with an error bar from y − error to y + error. */
    public record Point(double x, double y, double error) {}

    public Series {
        points = List.copyOf(points);
    }

    public static Series line(String name, double[] x, double[] y) {
        return of(name, Style.LINE, x, y);
    }

    public static Series curve(String name, double[] x, double[] y) {
        return of(name, Style.CURVE, x, y);
    }

    public static Series band(String name, double[] x, double[] y, double[] reach) {
        return of(name, Style.BAND, x, y).withErrors(reach);
    }

    public static Series dashed(String name, double[] x, double[] y) {
        return of(name, Style.DASHED, x, y);
    }

    public static Series points(String name, double[] x, double[] y) {
        return of(name, Style.POINTS, x, y);
    }

    /** Adds error bars that reach {@code errors[i]} above and below point i. */
    public Series withErrors(double[] errors) {
        requireOneEach("errors", errors, points.size());
        return new Series(
                name,
                style,
                IntStream.range(0, errors.length)
                        .mapToObj(i -> new Point(points.get(i).x, points.get(i).y, errors[i]))
                        .toList());
    }

    private static Series of(String name, Style style, double[] x, double[] y) {
        requireOneEach("y", y, x.length);
        return new Series(
                name,
                style,
                IntStream.range(0, x.length)
                        .mapToObj(i -> new Point(x[i], y[i], 0))
                        .toList());
    }

    private static void requireOneEach(String name, double[] values, int count) {
        if (values.length != count) {
            throw new IllegalArgumentException(
                    name + " must have " + count + " values to match x, but has " + values.length);
        }
    }
}
