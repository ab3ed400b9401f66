package org.rankfit.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.IntStream;
import org.rankfit.Fit;
import org.rankfit.SystemFit;
import org.rankfit.internal.plot.Axis;
import org.rankfit.internal.plot.Chart;
import org.rankfit.internal.plot.Charts;
import org.rankfit.internal.plot.Series;

/**
 * Draws a fit, as SVG or PNG by the file's name, atomically, and with no need of a display or fonts. Thread-safe.
 *
 * <p>This needs the optional dependencies {@code org.jfree:jfreechart}, {@code org.apache.pdfbox:pdfbox} and {@code
 * org.apache.xmlgraphics:xmlgraphics-commons}. Without them, or for another kind of file, each method throws {@link
 * IllegalArgumentException}.
 */
public final class Plots {
    private Plots() {}

    /**
     * Draws the singular values of least squares against the thresholds, and beside them those of the fit unless it was
     * standardized, which puts them in other units.
     *
     * @param fit any fit
     * @param file ending in {@code .svg} or {@code .png}
     * @throws IOException if writing fails
     */
    public static void spectrum(Fit fit, Path file) throws IOException {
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
        Charts.write(file, chart);
    }

    /**
     * Draws a system's eigenvalues and the unit circle. The system is stable if they all lie inside it.
     *
     * @param fit a system's fit
     * @param file ending in {@code .svg} or {@code .png}
     * @throws IOException if writing fails
     */
    public static void eigenvalues(SystemFit fit, Path file) throws IOException {
        double[][] parts = fit.eigenvalues().transpose().toArray();
        String title = String.format(Locale.ROOT, "Eigenvalues: spectral radius %.4g", fit.spectralRadius());
        Charts.write(
                file,
                Chart.of(title, Axis.linear("real part"), Axis.linear("imaginary part"))
                        .with(Series.points("eigenvalues", parts[0], parts[1]))
                        .withUnitCircle());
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
