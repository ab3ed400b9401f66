package org.rankfit.io;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.ProgressListener;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.data.FilePredictions;
import org.rankfit.internal.data.Forecast;
import org.rankfit.internal.data.Insides;
import org.rankfit.internal.model.Intervals;
import org.rankfit.internal.model.Uncertainty;

/**
 * Applies a fit to files. Immutable, and safe to share between threads.
 *
 * <p>The fit's columns are found by name, and other columns are ignored. They are taken by position if the file has no
 * header, or if the fit's names were made up (x1, x2, …) and the file has none of them. Every method throws {@link
 * IllegalArgumentException} if a file or a column does not exist, or the content is refused.
 */
public final class Predictor {

    private final Fit fit;
    private final TableFormat format;
    private final ProgressListener listener;
    private final @Nullable Backend backend;
    private final @Nullable Double interval;

    private Predictor(
            Fit fit,
            TableFormat format,
            ProgressListener listener,
            @Nullable Backend backend,
            @Nullable Double interval) {
        this.fit = fit;
        this.format = format;
        this.listener = listener;
        this.backend = backend;
        this.interval = interval;
    }

    /**
     * Starts from {@link TableFormat#detected()}.
     *
     * @param fit the model
     * @return the settings
     */
    public static Predictor of(Fit fit) {
        return new Predictor(fit, TableFormat.detected(), (done, total) -> {}, null, null);
    }

    /**
     * Sets how the files are read. If it drops missing values, such a row is predicted as NaN, so that row i of the
     * predictions still belongs to row i of the file.
     *
     * @param format for every file
     * @return a changed copy
     */
    public Predictor withFormat(TableFormat format) {
        return new Predictor(fit, format, listener, backend, interval);
    }

    /**
     * Sets who hears of the progress.
     *
     * @param listener told of the bytes read, as they are stored, after about every 65,000 numbers
     * @return a changed copy
     */
    public Predictor withProgress(ProgressListener listener) {
        return new Predictor(fit, format, listener, backend, interval);
    }

    /**
     * Sets where {@code predict} computes. Without a backend, the calling thread does it all.
     *
     * @param backend it must stay open while this predictor is in use
     * @return a changed copy
     */
    public Predictor withBackend(Backend backend) {
        return new Predictor(fit, format, listener, backend, interval);
    }

    /**
     * Adds the columns {@code NAME_lower} and {@code NAME_upper} for each target, after the predictions. See {@link
     * Fit#predictionMargins}.
     *
     * @param probability with which a new value lies between the two, such as 0.9
     * @return a changed copy
     * @throws IllegalArgumentException unless the probability is between 0 and 1
     */
    public Predictor withInterval(double probability) {
        return new Predictor(fit, format, listener, backend, Checks.probability("`withInterval`", probability));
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
        return new Table(new Forecast(fit, format.options(), listener, steps).run(states, null));
    }

    /**
     * Runs a system forward under given inputs, with no noise.
     *
     * @param states a series of T rows, whose last is the present; only its last P rows must be complete
     * @param inputs H rows from the present on, or, from the first row of the states on, T − 1 + H rows or T + H
     * @param steps H, at least 1
     * @return the H states after the last row
     * @throws IOException if reading fails
     */
    public Table forecast(Path states, Path inputs, int steps) throws IOException {
        return new Table(new Forecast(fit, format.options(), listener, steps).run(states, inputs));
    }

    private FilePredictions predictions() {
        return new FilePredictions(
                fit, backend, format.options(), listener, interval == null ? List.of() : List.of(limits(interval)));
    }

    private FilePredictions.Extra limits(double probability) {
        Intervals intervals = Uncertainty.intervalsOf(Insides.of(fit));
        double quantile = intervals.quantile(probability);
        return new FilePredictions.Extra(
                Intervals.limitNames(fit.targets()),
                (rows, predictions) -> Intervals.limits(predictions, intervals.margins(rows, quantile)));
    }
}
