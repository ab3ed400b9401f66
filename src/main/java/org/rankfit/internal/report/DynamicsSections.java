package org.rankfit.internal.report;

import static org.rankfit.internal.base.Digits.number;

import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.Fit;
import org.rankfit.SystemFit;
import org.rankfit.Validation;
import org.rankfit.internal.base.Digits;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.dynamics.OneStepNoise;
import org.rankfit.internal.plot.HtmlPage;

/** What a page says of a system in time. */
public final class DynamicsSections {
    private static final int MOST_PANELS = 4;
    private static final int MOST_STATES = 20;
    private static final int MOST_STEPS = 200;
    private static final int FREQUENCIES = 100;

    /** The responses of a larger system would take longer than its fit, and few of them could be shown. */
    private static final int MOST_CHANNELS = 60;

    /** From here on a plot of the eigenvalues is a blot. */
    private static final int MOST_EIGENVALUES = 300;

    /** A response that grows by more would overflow, or show only its last steps. */
    private static final double MOST_GROWTH = 1e6;

    private static final double PROBABILITY = 0.95;

    private DynamicsSections() {}

    static void addOrder(HtmlPage page, Fit fit) {
        if (fit instanceof SystemFit system && system.hasHiddenStates()) {
            page.heading("How many hidden states?")
                    .paragraph(
                            "Each singular value is the strength of one way in which the past bears on the future."
                                    + " Those above the threshold are more than the error of the estimate would give. The model"
                                    + " has " + Words.count(system.stateSpace().order(), "hidden state")
                                    + ". Its modes, responses"
                                    + " and forecasts are theirs; directions and coefficients are those of the lag model behind them.")
                    .chart(SystemCharts.order(system));
        }
    }

    static void addResponses(HtmlPage page, Fit fit) {
        if (!(fit instanceof SystemFit system)) {
            return;
        }
        if (SystemCharts.distinctEigenvalues(system) <= MOST_EIGENVALUES
                && system.eigenvalues().rows() > 0) {
            page.chart(SystemCharts.eigenvalues(system));
        }
        page.heading("Responses");
        if (!isSmall(system)) {
            page.note("A system of more than " + MOST_CHANNELS + " states and inputs has too many to show.");
            return;
        }
        String source = system.inputs().isEmpty() ? "a shock to one state" : "one input";
        page.paragraph(
                "The system is at rest, and " + source + " is 1 from time 0 on (step), or for one step (impulse)."
                        + " The Bode plots show how a steady swing at each frequency is amplified and delayed.");
        int steps = steps(system);
        List.of(system.stepResponse(steps), system.impulseResponse(steps), system.frequencyResponse(FREQUENCIES))
                .forEach(response ->
                        SystemCharts.response(system, response, MOST_PANELS).forEach(page::chart));
    }

    static void addForecast(HtmlPage page, Fit fit) {
        if (!(fit instanceof SystemFit system)
                || !isSmall(system)
                || OneStepNoise.covariance(FitAccess.model(fit)).isEmpty()) {
            return;
        }
        page.heading("How far ahead can it forecast?")
                .paragraph(
                        "The fans show how far each state may stray from its forecast through the noise to come, if the"
                                + " inputs are known.");
        SystemCharts.errorFan(system, steps(system), PROBABILITY, MOST_PANELS).forEach(page::chart);
    }

    /** Adds the scores on another record. */
    public static HtmlPage addValidation(HtmlPage page, Validation validation, List<String> warnings) {
        List<List<String>> scores = scores(validation);
        page.heading("Validation")
                .paragraph(
                        "On " + Words.count(validation.samples(), "instant") + " of another record. The error is a root"
                                + " mean square, and the fit is 1 - error / standard deviation. The residuals are "
                                + whiteness(validation) + ".")
                .table(scores.get(0), scores.subList(1, Math.min(scores.size(), MOST_STATES + 1)));
        if (!warnings.isEmpty()) {
            page.list(warnings);
        }
        SystemCharts.validation(validation, 2 * MOST_PANELS).forEach(page::chart);
        return page;
    }

    /** A header, and a row for each state. */
    public static List<List<String>> scores(Validation validation) {
        double[][] errors = {validation.oneStep().error(), validation.freeRun().error()};
        double[][] fits = {validation.oneStep().fit(), validation.freeRun().fit()};
        return IntStream.range(-1, errors[0].length)
                .mapToObj(i -> i < 0
                        ? List.of("state", "one-step error", "fit", "free-run error", "fit")
                        : List.of(
                                validation.states().get(i),
                                number(errors[0][i]),
                                share(fits[0][i]),
                                number(errors[1][i]),
                                share(fits[1][i])))
                .toList();
    }

    /** The verdict, to follow "the residuals are". */
    public static String whiteness(Validation validation) {
        if (validation.whitenessPValue().isEmpty()) {
            return "too few or too small to test";
        }
        return (validation.isWhite() ? "white" : "not white") + " (p-value "
                + FitSummary.pValue(validation.whitenessPValue().getAsDouble()) + ")";
    }

    private static String share(double fit) {
        return fit > -100 ? Digits.percent(fit) : "-";
    }

    private static boolean isSmall(SystemFit system) {
        return system.targets().size() + system.inputs().size() <= MOST_CHANNELS;
    }

    private static int steps(SystemFit system) {
        double growing = Math.log(MOST_GROWTH) / Math.log(Math.max(1, system.spectralRadius()));
        return (int) Math.max(1, Math.min(growing, Math.min(MOST_STEPS, system.settlingSteps())));
    }
}
