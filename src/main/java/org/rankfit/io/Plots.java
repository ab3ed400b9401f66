package org.rankfit.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.Response;
import org.rankfit.SystemFit;
import org.rankfit.Validation;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.plot.Axis;
import org.rankfit.internal.plot.Chart;
import org.rankfit.internal.plot.ChartFiles;
import org.rankfit.internal.plot.Series;
import org.rankfit.internal.report.SystemCharts;

/**
 * Draws a fit, as SVG or PNG by the file's name, atomically, and with no need of a display or fonts. Thread-safe.
 *
 * <p>This needs the optional dependencies {@code org.jfree:jfreechart}, {@code org.apache.pdfbox:pdfbox} and {@code
 * org.apache.xmlgraphics:xmlgraphics-commons}. Without them, or for another kind of file, each method throws {@link
 * IllegalArgumentException}.
 */
public final class Plots {
    private static final int MOST_PANELS = 12;

    private Plots() {}

    /**
     * Draws the singular values of least squares against the thresholds, and beside them those of the fit unless it was
     * standardized, which puts them in other units. For a system with hidden states, it draws the singular values behind
     * its order, and their threshold.
     *
     * @param fit any fit
     * @param file ending in {@code .svg} or {@code .png}
     * @throws IOException if writing fails
     */
    public static void spectrum(Fit fit, Path file) throws IOException {
        if (fit instanceof SystemFit system && system.hasHiddenStates()) {
            ChartFiles.write(file, SystemCharts.order(system));
            return;
        }
        String label = fit.estimator().name();
        Chart chart = Chart.of(
                        "Spectrum: " + label + " keeps rank " + fit.rank(),
                        Axis.linear("index"),
                        Axis.auto(fit.standardized() ? "singular value (standardized)" : "singular value"))
                .with(byIndex("least squares", fit.leastSquaresSpectrum()));
        if (!fit.standardized() && fit.rank() > 0 && differsFromLeastSquares(fit)) {
            chart = chart.with(byIndex("kept by " + label, fit.singularValues()));
        }
        if (fit.threshold().isPresent()) {
            chart = chart.withThreshold("threshold of " + label, fit.threshold().getAsDouble());
        }
        if (fit.certifiedThreshold().isPresent() && !fit.certifiedThreshold().equals(fit.threshold())) {
            chart = chart.withThreshold(
                    "threshold of tlse", fit.certifiedThreshold().getAsDouble());
        }
        ChartFiles.write(file, chart);
    }

    /**
     * Draws a system's eigenvalues and the unit circle. The system is stable if they all lie inside it.
     *
     * @param fit a system's fit
     * @param file ending in {@code .svg} or {@code .png}
     * @throws IOException if writing fails
     */
    public static void eigenvalues(SystemFit fit, Path file) throws IOException {
        ChartFiles.write(file, SystemCharts.eigenvalues(fit));
    }

    /**
     * Draws a response, with a panel for each pair of a state and a source, or two for a Bode plot. It shows the first 12
     * panels.
     *
     * @param fit the system, for its names and its unit of time
     * @param response one of its responses
     * @param file ending in {@code .svg} or {@code .png}
     * @throws IOException if writing fails
     */
    public static void response(SystemFit fit, Response response, Path file) throws IOException {
        ChartFiles.write(file, SystemCharts.response(fit, response, MOST_PANELS));
    }

    /**
     * Draws measured against predicted states: one step ahead on the left, and in a free run on the right. It shows the
     * first 6 states.
     *
     * @param validation any
     * @param file ending in {@code .svg} or {@code .png}
     * @throws IOException if writing fails
     */
    public static void validation(Validation validation, Path file) throws IOException {
        ChartFiles.write(file, SystemCharts.validation(validation, MOST_PANELS));
    }

    /**
     * Draws a fan chart for each of the first 12 states: its history, its forecast, and intervals of 50%, 80% and the given
     * probability. A model without a noise covariance gets no intervals.
     *
     * @param fit the system
     * @param history the last states before the forecast, as many rows as should be shown
     * @param forecast what {@link SystemFit#forecast(Matrix, Matrix, int)} returned
     * @param probability of the widest interval, between 0 and 1
     * @param file ending in {@code .svg} or {@code .png}
     * @throws IOException if writing fails
     */
    public static void forecast(SystemFit fit, Matrix history, Matrix forecast, double probability, Path file)
            throws IOException {
        Checks.columns("history", history.columns(), fit.targets().size());
        Checks.columns("forecast", forecast.columns(), fit.targets().size());
        Checks.probability("probability", probability);
        ChartFiles.write(file, SystemCharts.fan(fit, history, forecast, probability, MOST_PANELS));
    }

    private static boolean differsFromLeastSquares(Fit fit) {
        double[] kept = fit.singularValues();
        double[] all = fit.leastSquaresSpectrum();
        return IntStream.range(0, all.length)
                .anyMatch(i -> Math.abs(all[i] - (i < kept.length ? kept[i] : 0)) > 1e-9 * all[0]);
    }

    private static Series byIndex(String name, double[] values) {
        return Series.line(
                name, IntStream.rangeClosed(1, values.length).asDoubleStream().toArray(), values);
    }
}
