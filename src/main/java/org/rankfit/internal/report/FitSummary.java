package org.rankfit.internal.report;

import static org.rankfit.internal.base.Digits.number;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.SystemFit;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Digits;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Pole;
import org.rankfit.internal.model.Signal;
import org.rankfit.internal.rank.SignalRank;

/** A fit in a dozen lines, each a label and its text. */
public final class FitSummary {
    private static final int MOST_VALUES = 6;

    /** Beyond this size, the SVD would be a noticeable part of the run. */
    private static final int MOST_ENTRIES = 40_000;

    /** Further out, the tail of the test's law is not known to a digit. */
    private static final double LEAST_P_VALUE = 1e-6;

    private final Fit fit;
    private final Model model;
    private final List<List<String>> rows = new ArrayList<>();

    private FitSummary(Fit fit) {
        this.fit = fit;
        model = FitAccess.model(fit);
    }

    public static List<List<String>> of(Fit fit) {
        FitSummary summary = new FitSummary(fit);
        summary.describe();
        return summary.rows;
    }

    private void describe() {
        String units = fit.standardized() ? ", in standardized units" : "";
        model.part(Signal.class).ifPresent(signal -> row("signal rank", signalRank(signal.result())));
        boolean hidden = fit instanceof SystemFit system && system.hasHiddenStates();
        if (hidden) {
            row("order", order((SystemFit) fit));
        } else {
            row("rank", rank());
        }
        // A prior on the lags has a noise level, but no threshold.
        if (fit.certifiedRank().isPresent() || fit.sigma().isEmpty()) {
            row("certified rank", certifiedRank());
        }
        row("data", sizes());
        row("estimator", fit.estimator().name() + (fit.standardized() ? ", on standardized columns" : ""));
        row("noise level", noiseLevel(units));
        if (!hidden
                && fit.rank() > 1
                && (long) fit.features().size() * fit.targets().size() <= MOST_ENTRIES) {
            // The rank alone hides how weak the last directions are.
            row(
                    "singular values",
                    firstOf(Arrays.stream(fit.singularValues())
                            .mapToObj(Digits::number)
                            .toList()));
        }
        fit.threshold().ifPresent(threshold -> row("threshold", number(threshold) + units));
        fit.penalty().ifPresent(penalty -> row("penalty", number(penalty) + units));
        fit.errorBound()
                .ifPresent(bound -> row(
                        "error bound",
                        number(bound.value()) + " on the squared error of A" + units + ", with probability "
                                + bound.probability() + " (the model file has the assumptions)"));
        row("R squared", rSquared());
        if (fit instanceof SystemFit system) {
            double radius = system.spectralRadius();
            row("spectral radius", number(radius) + (radius < 1 ? ", stable" : ", not stable"));
            row("eigenvalues", eigenvalues());
        }
        row("backend", fit.backend());
    }

    private void row(String label, String text) {
        rows.add(List.of(label, text));
    }

    private String signalRank(@Nullable SignalRank result) {
        if (result == null) {
            return "unknown, as there are too few rows to test it";
        }
        int rank = result.rank();
        if (result.noiseless()) {
            return Words.count(rank, "direction") + ", exactly, as the data has no noise";
        }
        String next = rank == result.steps().size()
                ? "no more are possible"
                : (rank == 0 ? "the first" : "the next") + " has p = "
                        + pValue(result.steps().get(rank).pValue());
        return Words.count(rank, "direction") + (rank == 1 ? " stands" : " stand")
                + " out from the noise (tested at delta = " + fit.delta() + "; " + next + ")";
    }

    static String pValue(double p) {
        return p < LEAST_P_VALUE ? "below " + number(LEAST_P_VALUE, 1) : number(p, 2);
    }

    private static String order(SystemFit system) {
        double threshold = system.orderThreshold().orElseThrow();
        double[] values = system.orderSpectrum();
        int order = system.stateSpace().order();
        List<String> around = new ArrayList<>();
        for (int i = Math.max(0, order - 2); i < Math.min(values.length, order + 2); i++) {
            around.add((i == order ? "| " : "") + number(values[i]));
        }
        return Words.count(order, "hidden state") + "; singular values " + (order > 2 ? "... " : "")
                + String.join(" ", around) + " against the threshold " + number(threshold);
    }

    private String rank() {
        String rank = fit.rank() + " of at most "
                + Math.min(fit.features().size(), fit.targets().size()) + " in the coefficients";
        int signal = fit.signalRank().orElse(fit.rank());
        if (fit.rank() <= signal) {
            return rank + (fit.rank() < signal ? ", which leave out some of the signal" : "");
        }
        boolean takesAuto = model.settings().recipe().method().rankRole().takesSignalRank();
        return rank + ", which also keep weaker directions" + (takesAuto ? " (`autoRanked` drops them)" : "");
    }

    private String sizes() {
        if (fit instanceof SystemFit system) {
            return Words.count(fit.samples(), "transition") + ", "
                    + Words.count(fit.targets().size(), "state") + ", "
                    + Words.count(system.inputs().size(), "input") + ", " + Words.count(system.lags(), "lag")
                    + (system.inputLags() > 1 ? ", " + Words.count(system.inputLags(), "input lag") : "")
                    + (system.feedthrough().isPresent() ? ", feedthrough" : "");
        }
        return Words.count(fit.samples(), "sample") + ", "
                + Words.count(fit.features().size(), "feature") + ", "
                + Words.count(fit.targets().size(), "target");
    }

    private String certifiedRank() {
        if (fit.certifiedRank().isEmpty()) {
            return "unknown, as the noise level is";
        }
        return fit.certifiedRank().getAsInt() + ", by tlse at delta = " + fit.delta()
                + ": a cautious lower bound that assumes white noise";
    }

    private String noiseLevel(String units) {
        if (fit.sigma().isEmpty()) {
            return "unknown";
        }
        return number(fit.sigma().getAsDouble())
                + (model.settings().sigma() != null ? ", as given" : ", estimated" + units);
    }

    private String rSquared() {
        DoubleSummaryStatistics values =
                Arrays.stream(model.rSquared().values()).summaryStatistics();
        String mean = number(values.getAverage()) + " on the fitted rows"
                + (model.settings().intercept() ? "" : ", uncentred: about zero, as there is no intercept");
        return values.getCount() == 1
                ? mean
                : mean + " (the mean; targets range from " + number(values.getMin()) + " to " + number(values.getMax())
                        + ")";
    }

    private String eigenvalues() {
        Dense values = model.eigenvalues();
        return firstOf(IntStream.range(0, values.rows())
                .filter(i -> values.get(i, 1) >= 0)
                .limit(MOST_VALUES + 1)
                .mapToObj(i -> LeadingModes.eigenvalue(new Pole(values.get(i, 0), values.get(i, 1), 1)))
                .toList());
    }

    private static String firstOf(List<String> shown) {
        return String.join(", ", shown.subList(0, Math.min(shown.size(), MOST_VALUES)))
                + (shown.size() > MOST_VALUES ? ", ..." : "");
    }
}
