package org.rankfit.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.Summary;
import org.rankfit.SystemFit;
import org.rankfit.device.Backend;
import org.rankfit.internal.fit.CrossValidation;
import org.rankfit.internal.io.Json;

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

    /** {@return a sentence for each thing that was left out or assumed} Ask after reading. */
    public List<String> notes() {
        return samples.notes();
    }

    /**
     * Makes the notes part of a fit, so that its model file tells what was left out.
     *
     * @param fit a fit to what was read
     * @return the same fit, with {@link #notes()} before its own warnings; a {@link SystemFit} stays one
     */
    public Fit annotate(Fit fit) {
        if (notes().isEmpty() || !(Json.parse(fit.toJson(), "the model") instanceof Map<?, ?> model)) {
            return fit;
        }
        Map<Object, @Nullable Object> annotated = new LinkedHashMap<>(model);
        annotated.put("warnings", ColumnMatch.join(notes(), fit.warnings()));
        return Fit.fromJson(Json.toText(annotated));
    }

    /**
     * Closes the files, but not standard input. The notes remain.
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
