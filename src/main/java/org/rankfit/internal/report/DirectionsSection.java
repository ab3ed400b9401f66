package org.rankfit.internal.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.rankfit.Directions;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Digits;
import org.rankfit.internal.plot.Axis;
import org.rankfit.internal.plot.Chart;
import org.rankfit.internal.plot.HtmlPage;
import org.rankfit.internal.plot.Series;

/** The largest loadings of the first directions, by name. */
final class DirectionsSection {
    private static final int MOST_DIRECTIONS = 6;
    private static final int MOST_NAMES = 8;

    /** With more columns than this, the largest few say little, and a curve over all of them is drawn too. */
    private static final int MANY_COLUMNS = 200;

    private static final int CURVE_POINTS = 100;
    private static final int MOST_CURVES = 3;

    private DirectionsSection() {}

    static void add(HtmlPage page, Fit fit) {
        int real = Math.min(fit.rank(), fit.signalRank().orElse(fit.rank()));
        page.heading("What the directions are made of");
        if (real == 0) {
            page.paragraph(fit.rank() == 0 ? "The model has no direction." : "None stands out from the noise.");
            return;
        }
        Directions directions = fit.directions();
        double[] shares = directions.explainedVariance();
        Matrix features = directions.standardizedFeatureLoadings();
        Matrix targets = directions.standardizedTargetLoadings();
        int shown = Math.min(real, MOST_DIRECTIONS);
        page.paragraph(
                "Each row has a score in each direction. The first bars show what raises the score (blue) or lowers"
                        + " it (orange), and the second what a higher score does. "
                        + (shares.length > 0 ? "All are in standard deviations. " : "All are in the data's units. ")
                        + "Columns that are strongly correlated share their loading, and can trade it among them."
                        + (shown < real ? " These are the first " + shown + " directions of " + real + "." : ""));
        for (int k = 0; k < shown; k++) {
            page.subheading("Direction " + (k + 1)
                    + (shares.length > 0 ? ": " + Digits.percent(shares[k]) + " of the variance" : ""));
            double[] from = column(features, k);
            int[] causes = strongest(from);
            page.bars(
                    "From the " + ShownColumns.features(fit) + some(from),
                    ShownColumns.featureNames(fit, causes),
                    ShownColumns.pick(from, causes),
                    0);
            double[] to = column(targets, k);
            int[] effects = strongest(to);
            page.bars(
                    "To the " + ShownColumns.targets(fit) + some(to),
                    ShownColumns.targetNames(fit, effects),
                    ShownColumns.pick(to, effects),
                    0);
        }
        if (Math.max(features.rows(), targets.rows()) > MANY_COLUMNS) {
            page.subheading("Loadings along the columns");
            addCurves(page, ShownColumns.features(fit), features, shown);
            addCurves(page, ShownColumns.targets(fit), targets, shown);
        }
    }

    private static void addCurves(HtmlPage page, String what, Matrix loadings, int directions) {
        int count = loadings.rows();
        if (count <= MANY_COLUMNS) {
            return;
        }
        Chart chart = Chart.of(
                "The " + what + ": the largest loading in each hundredth",
                Axis.linear("column"),
                Axis.linear("loading"));
        for (int k = 0; k < Math.min(directions, MOST_CURVES); k++) {
            double[] values = column(loadings, k);
            int[] peaks = IntStream.range(0, CURVE_POINTS)
                    .map(part -> IntStream.range((int) ((long) part * count / CURVE_POINTS), (int)
                                    ((part + 1L) * count / CURVE_POINTS))
                            .boxed()
                            .max(Comparator.comparingDouble(i -> Math.abs(values[i])))
                            .orElseThrow())
                    .toArray();
            chart = chart.with(Series.points(
                    "direction " + (k + 1),
                    Arrays.stream(peaks).mapToDouble(i -> i + 1).toArray(),
                    ShownColumns.pick(values, peaks)));
        }
        page.chart(chart);
    }

    private static String some(double[] loadings) {
        return loadings.length > MOST_NAMES ? " (largest " + MOST_NAMES + " of " + loadings.length + ")" : "";
    }

    private static int[] strongest(double[] loadings) {
        return ShownColumns.largest(Arrays.stream(loadings).map(Math::abs).toArray(), MOST_NAMES);
    }

    private static double[] column(Matrix matrix, int k) {
        return IntStream.range(0, matrix.rows())
                .mapToDouble(i -> matrix.get(i, k))
                .toArray();
    }
}
