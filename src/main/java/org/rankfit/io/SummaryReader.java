package org.rankfit.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.OptionalDouble;
import org.rankfit.Summary;
import org.rankfit.device.Backend;
import org.rankfit.internal.data.Samples;
import org.rankfit.internal.data.Step;
import org.rankfit.internal.fit.CrossValidation;

/**
 * Streams open files into a {@link Summary}, in memory that does not grow with their rows. It comes from {@link
 * RegressionFiles#open()} or {@link SystemFiles#open()}, reads once, and belongs to one thread.
 *
 * <p>Reading throws {@link IllegalArgumentException}, with the file, line and column, for a value that is missing,
 * infinite or no number, and with both counts for files whose rows do not pair off.
 */
public final class SummaryReader implements Closeable {
    private final Samples samples;
    private boolean spent;

    SummaryReader(Samples samples) {
        this.samples = samples;
    }

    /**
     * Reads all rows.
     *
     * @param backend where the work is done
     * @return their summary, with the columns' names
     * @throws IOException if reading fails
     * @throws IllegalStateException if this reader has read already, or is closed
     */
    public Summary read(Backend backend) throws IOException {
        return summarise(backend, 1).get(0);
    }

    /**
     * Reads all rows into folds for {@code compare}. A regression's row i goes to fold i mod {@code folds}. A system's
     * transitions are cut into consecutive blocks of equal length, which takes two passes, or for a pipe a temporary
     * file.
     *
     * @param backend where the work is done
     * @param folds from 2 to 1000, and at most the number of samples
     * @return a summary for each fold
     * @throws IOException if reading fails
     * @throws IllegalStateException if this reader has read already, or is closed
     */
    public List<Summary> readFolds(Backend backend, int folds) throws IOException {
        CrossValidation.requireFolds(folds, Long.MAX_VALUE);
        List<Summary> summaries = summarise(backend, folds);
        CrossValidation.requireFolds(
                folds, summaries.stream().mapToLong(Summary::samples).sum());
        return summaries;
    }

    /** {@return a sentence for each thing that was left out or assumed} Ask after reading, and pass them to {@link org.rankfit.Fit#withAddedWarnings}. */
    public List<String> warnings() {
        return samples.notes();
    }

    /** {@return the step of a series' clock, if it has one} Ask after reading, and pass it to {@link org.rankfit.SystemFit#withSampleTime}. */
    public OptionalDouble sampleTime() {
        return samples.step().stream().mapToDouble(Step::size).findFirst();
    }

    /** {@return the unit of {@link #sampleTime()}, such as "s" or "month"; empty for a clock of plain numbers, or none} */
    public String timeUnit() {
        return samples.step().map(Step::unit).orElse("");
    }

    /**
     * Closes the files, but not standard input. The warnings remain.
     *
     * @throws IOException if closing fails
     */
    @Override
    public void close() throws IOException {
        spent = true;
        samples.close();
    }

    private List<Summary> summarise(Backend backend, int parts) throws IOException {
        if (spent) {
            throw new IllegalStateException("this reader has read its files, or is closed: open them again");
        }
        try (SummaryReader self = this) {
            return self.samples.summarise(backend, parts);
        }
    }
}
