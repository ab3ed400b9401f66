package org.rankfit.internal.report;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rankfit.Fit;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.plot.Axis;
import org.rankfit.internal.plot.Chart;
import org.rankfit.internal.plot.HtmlPage;
import org.rankfit.internal.plot.Series;

/** How well each target is fitted. */
final class TargetsSection {
    private static final int MOST_BARS = 40;
    private static final int EXTREMES = 12;
    private static final int QUANTILES = 50;

    private TargetsSection() {}

    static void add(HtmlPage page, Fit fit) {
        double[] shares = fit.rSquared();
        page.heading("How well the " + ShownColumns.targets(fit) + " are fitted");
        String meaning = FitAccess.model(fit).settings().intercept()
                ? "is the share of a column's variance that the model explains: 0 is no better than its mean"
                : "is uncentred, as there is no intercept, so a column far from zero scores high even if nothing predicts it: 0 is no better than predicting zero";
        page.paragraph("R squared " + meaning
                + ", and 1 is exact. It is measured on the rows that were fitted, so new rows will do worse,"
                + " the more so with few rows. Cross-validation (compare) measures that.");
        if (shares.length <= MOST_BARS) {
            addBars(page, fit, "R squared", IntStream.range(0, shares.length).toArray());
            return;
        }
        addBars(page, fit, "The best " + EXTREMES + " of " + shares.length, ShownColumns.largest(shares, EXTREMES));
        double[] negated = Arrays.stream(shares).map(share -> -share).toArray();
        addBars(page, fit, "The worst " + EXTREMES, ShownColumns.largest(negated, EXTREMES));
        double[] sorted = Arrays.stream(shares).sorted().toArray();
        double[] percents = IntStream.rangeClosed(0, QUANTILES)
                .mapToDouble(i -> 100.0 * i / QUANTILES)
                .toArray();
        double[] quantiles = Arrays.stream(percents)
                .map(percent -> sorted[(int) Math.round(percent / 100 * (sorted.length - 1))])
                .toArray();
        page.chart(Chart.of(
                        "All " + ShownColumns.targets(fit) + ", from the worst to the best",
                        Axis.linear("% of the " + ShownColumns.targets(fit)),
                        Axis.linear("R squared"))
                .with(Series.line("R squared", percents, quantiles)));
    }

    private static void addBars(HtmlPage page, Fit fit, String title, int[] targets) {
        page.bars(title, ShownColumns.targetNames(fit, targets), ShownColumns.pick(fit.rSquared(), targets), 1);
    }
}
