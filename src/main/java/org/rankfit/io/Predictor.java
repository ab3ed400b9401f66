package org.rankfit.io;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.ProgressListener;
import org.rankfit.SystemFit;
import org.rankfit.Validation;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.data.FileForecast;
import org.rankfit.internal.data.FilePredictions;
import org.rankfit.internal.data.Validator;
import org.rankfit.internal.model.Intervals;
import org.rankfit.internal.model.Loadings;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Uncertainty;

/**
 * Applies a fit to files. Immutable, and safe to share between threads.
 *
 * <p>The fit's columns are found by name, and other columns are ignored. They are taken by position if the file has no
 * header, or if the fit's names were made up (x1, x2, …) and the file has none of them. Every method throws {@link
 * IllegalArgumentException} if a file or a column does not exist, or the content is refused.
 */
public final class Predictor {
    private static final double FAN_PROBABILITY = 0.95;

    /** A fan chart shows twice as much history as forecast, within these bounds. */
    private static final int LEAST_SHOWN_ROWS = 30;

    private static final int MOST_SHOWN_ROWS = 1000;

    private final Fit fit;
    private final TableFormat format;
    private final ProgressListener listener;
    private final @Nullable Backend backend;
    private final @Nullable Double interval;
    private final @Nullable Path plot;
    private final boolean scores;

    private Predictor(
            Fit fit,
            TableFormat format,
            ProgressListener listener,
            @Nullable Backend backend,
            @Nullable Double interval,
            @Nullable Path plot,
            boolean scores) {
        this.scores = scores;
        this.fit = fit;
        this.format = format;
        this.listener = listener;
        this.backend = backend;
        this.interval = interval;
        this.plot = plot;
    }

    /**
     * Starts from {@link TableFormat#detected()}.
     *
     * @param fit the model
     * @return the settings
     */
    public static Predictor of(Fit fit) {
        return new Predictor(fit, TableFormat.detected(), (done, total) -> {}, null, null, null, false);
    }

    /**
     * Sets how the files are read. If it drops missing values, such a row is predicted as NaN, so that row i of the
     * predictions still belongs to row i of the file.
     *
     * @param format for every file
     * @return a changed copy
     */
    public Predictor withFormat(TableFormat format) {
        return new Predictor(fit, format, listener, backend, interval, plot, scores);
    }

    /**
     * Sets who hears of the progress.
     *
     * @param listener told of the bytes read, as they are stored, after about every 65,000 numbers
     * @return a changed copy
     */
    public Predictor withProgress(ProgressListener listener) {
        return new Predictor(fit, format, listener, backend, interval, plot, scores);
    }

    /**
     * Sets where {@code predict} computes. Without a backend, the calling thread does it all.
     *
     * @param backend it must stay open while this predictor is in use
     * @return a changed copy
     */
    public Predictor withBackend(Backend backend) {
        return new Predictor(fit, format, listener, backend, interval, plot, scores);
    }

    /**
     * Adds the columns {@code NAME_lower} and {@code NAME_upper} for each target, after the predictions. See {@link
     * Fit#predictionMargins} and {@link SystemFit#forecastMargins}.
     *
     * @param probability with which a new value lies between the two, such as 0.9
     * @return a changed copy
     * @throws IllegalArgumentException unless the probability is between 0 and 1
     */
    public Predictor withInterval(double probability) {
        return new Predictor(
                fit, format, listener, backend, Checks.probability("`withInterval`", probability), plot, scores);
    }

    /**
     * Has {@code forecast} draw a fan chart too, as {@link Plots#forecast} does. Its widest interval is that of {@link
     * #withInterval}, or else 95%.
     *
     * @param file ending in {@code .svg} or {@code .png}
     * @return a changed copy
     */
    public Predictor withPlot(Path file) {
        return new Predictor(fit, format, listener, backend, interval, file, scores);
    }

    /**
     * Makes {@code predict} give each row's coordinates in the fit's {@linkplain Fit#directions() directions}, in place
     * of its predictions. It then refuses a fit of rank 0, and {@link #withInterval}.
     *
     * @param scores true for the columns {@code direction1}, {@code direction2}, …
     * @return a changed copy
     */
    public Predictor withScores(boolean scores) {
        return new Predictor(fit, format, listener, backend, interval, plot, scores);
    }

    /**
     * Predicts into memory.
     *
     * @param x the features, and for a system also its inputs
     * @return a row of predictions for each row, with the targets' names
     * @throws IOException if reading fails
     */
    public Table predict(Path x) throws IOException {
        return new Table(predictions().table(x));
    }

    /**
     * Predicts in memory that does not grow with the rows. If a row is refused, earlier ones may have been written.
     *
     * @param x the features, and for a system also its inputs
     * @param out gets CSV with a header; it is neither flushed nor closed
     * @return a sentence for each thing that was left out or assumed
     * @throws IOException if reading or writing fails
     */
    public List<String> predict(Path x, Writer out) throws IOException {
        return predictions().write(x, out);
    }

    /**
     * Predicts into a file, in memory that does not grow with the rows. If a row is refused, the file stays as it was.
     *
     * @param x the features, and for a system also its inputs
     * @param out of the kind that its name says, as for {@link Table#write(Path)}
     * @return a sentence for each thing that was left out or assumed
     * @throws IOException if reading or writing fails
     */
    public List<String> predictToFile(Path x, Path out) throws IOException {
        return predictions().write(x, out);
    }

    /**
     * Runs a system without inputs forward, with no noise.
     *
     * @param states a series whose last row is the present; only its last P rows must be complete
     * @param steps H, at least 1
     * @return the H states after the last row
     * @throws IOException if reading fails
     */
    public Table forecast(Path states, int steps) throws IOException {
        return continued(states, null, steps);
    }

    /**
     * Runs a system forward under given inputs, with no noise.
     *
     * @param states a series of T rows, whose last is the present; only its last P rows must be complete
     * @param inputs H rows from the present on, or, from the first row of the states on, T − 1 + H rows or T + H. With
     *     feedthrough, the last prediction takes one more: H + 1 or T + H. Earlier inputs that the model needs and this file
     *     lacks come from the file of the states
     * @param steps H, at least 1
     * @return the H states after the last row
     * @throws IOException if reading fails
     */
    public Table forecast(Path states, Path inputs, int steps) throws IOException {
        return continued(states, inputs, steps);
    }

    /**
     * Scores a system on other data, which is held in memory. A gap or a dropped row starts a new trajectory.
     *
     * @param states a file for each trajectory
     * @param inputs a file for each, or none if the system has no inputs or they lie with the states
     * @return the predictions and their errors
     * @throws IOException if reading fails
     */
    public Validation validate(List<Path> states, List<Path> inputs) throws IOException {
        return Validator.run(
                FileForecast.requireSystem(fit, "a validation"), states, inputs, format.options(), listener);
    }

    private Table continued(Path states, @Nullable Path inputs, int steps) throws IOException {
        FileForecast forecast = new FileForecast(fit, format.options(), listener, steps);
        SystemFit system = (SystemFit) fit;
        Matrix margins = interval == null ? null : system.forecastMargins(steps, interval);
        int shown = plot == null ? 0 : (int) Math.max(LEAST_SHOWN_ROWS, Math.min(MOST_SHOWN_ROWS, 2L * steps));
        FileForecast.Result result = forecast.run(states, inputs, shown);
        if (plot != null) {
            double probability = interval == null ? FAN_PROBABILITY : interval;
            Plots.forecast(system, result.history(), result.future().values(), probability, plot);
        }
        return new Table(margins == null ? result.future() : result.withLimits(margins));
    }

    private FilePredictions predictions() {
        if (scores && interval != null) {
            throw new IllegalArgumentException("scores have no interval: leave out `withScores` or `withInterval`");
        }
        Model model = FitAccess.model(fit);
        return new FilePredictions(
                fit,
                scores ? Loadings.of(model).scoring(model) : model,
                backend,
                format.options(),
                listener,
                interval == null ? List.of() : List.of(limits(interval)));
    }

    private FilePredictions.Extra limits(double probability) {
        Intervals intervals = Uncertainty.intervalsOf(FitAccess.model(fit));
        double quantile = intervals.quantile(probability);
        return new FilePredictions.Extra(
                Intervals.limitNames(fit.targets()),
                (rows, predictions) -> Intervals.limits(predictions, intervals.margins(rows, quantile)));
    }
}
