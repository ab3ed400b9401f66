package org.rankfit.internal.report;

import static org.rankfit.internal.base.Digits.number;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.Fit;
import org.rankfit.internal.base.Digits;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.model.Signal;
import org.rankfit.internal.plot.Axis;
import org.rankfit.internal.plot.Chart;
import org.rankfit.internal.plot.HtmlPage;
import org.rankfit.internal.plot.Series;
import org.rankfit.internal.rank.SignalRank;

/** Each direction's statistic against its noise level, and the variance that it explains. */
final class RankSection {
    private static final int MOST_ROWS = 15;
    private static final int MOST_POINTS = 60;

    private RankSection() {}

    static void add(HtmlPage page, Fit fit) {
        double[] strengths = strengths(fit);
        double[] shares = fit.directions().explainedVariance();
        page.heading("How many directions are real?");
        page.paragraph("A direction is one mixture of the " + ShownColumns.features(fit)
                + " that moves one pattern in the " + ShownColumns.targets(fit) + ". " + verdict(fit));
        if (strengths.length > 0) {
            Chart chart = Chart.of(
                    "Each direction against its noise level",
                    Axis.linear("direction"),
                    Axis.auto("statistic / noise level"));
            page.chart(chart.with(series("direction tested", strengths)).withThreshold("noise level", 1));
        }
        if (shares.length > 0) {
            double[] percents = Arrays.stream(shares).map(share -> 100 * share).toArray();
            page.chart(Chart.of(
                            "Variance that each direction explains",
                            Axis.linear("direction"),
                            Axis.linear("% of the variance of the " + ShownColumns.targets(fit)))
                    .with(series("direction of the model", percents)));
        }
        if (strengths.length + shares.length > 0) {
            addTable(page, fit, shares);
        }
    }

    private static double[] strengths(Fit fit) {
        return FitAccess.model(fit).part(Signal.class).stream()
                .flatMap(signal -> signal.steps().stream())
                .mapToDouble(SignalRank.Step::strength)
                .toArray();
    }

    private static String verdict(Fit fit) {
        if (fit.signalRank().isEmpty()) {
            return "The rank test was not run on this fit.";
        }
        int rank = fit.signalRank().getAsInt();
        String kept =
                " The model keeps " + fit.rank() + ", which may help it to predict, but the others are not findings.";
        return "The test takes them from the strongest down, and stops at the first that noise could have made. It found "
                + Words.count(rank, "direction") + ": that is the signal rank." + (fit.rank() > rank ? kept : "")
                + " A direction's statistic says how closely it follows the " + ShownColumns.features(fit)
                + ", and its noise"
                + " level is the value that noise alone exceeds with probability " + fit.delta()
                + ". One that fails may"
                + " still be real, but too weak for this many rows.";
    }

    private static void addTable(HtmlPage page, Fit fit, double[] shares) {
        double[] pValues = fit.rankPValues();
        double[] strengths = strengths(fit);
        int count = pValues.length > 0 ? pValues.length : shares.length;
        page.table(
                List.of("direction", "statistic / noise level", "p-value", "verdict", "variance explained", "so far"),
                spread(count, MOST_ROWS)
                        .mapToObj(i -> List.of(
                                String.valueOf(i + 1),
                                i < strengths.length ? number(strengths[i], 3) : "-",
                                i < pValues.length ? FitSummary.pValue(pValues[i]) : "-",
                                i >= pValues.length ? "-" : pValues[i] <= fit.delta() ? "real" : "could be noise",
                                i < shares.length ? Digits.percent(shares[i]) : "-",
                                i < shares.length
                                        ? Digits.percent(
                                                Arrays.stream(shares, 0, i + 1).sum())
                                        : "-"))
                        .toList());
        page.note("Variance explained is what the model's direction of that number adds to the mean R squared, in which"
                + " every one of the " + ShownColumns.targets(fit) + " counts alike. The test orders directions by how"
                + " clearly they stand out, so its order can differ.");
    }

    private static Series series(String name, double[] values) {
        int[] shown = spread(values.length, MOST_POINTS).toArray();
        return Series.line(
                name,
                Arrays.stream(shown).mapToDouble(i -> i + 1).toArray(),
                Arrays.stream(shown).mapToDouble(i -> values[i]).toArray());
    }

    /** About {@code most} indices: the first few, the last two, and others at even steps. */
    private static IntStream spread(int count, int most) {
        int step = count <= most ? 1 : 2 * count / most;
        return IntStream.range(0, count).filter(i -> i < most / 2 || i >= count - 2 || (i + 1) % step == 0);
    }
}
