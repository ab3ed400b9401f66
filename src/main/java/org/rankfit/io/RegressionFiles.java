package org.rankfit.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.ProgressListener;
import org.rankfit.internal.data.RegressionSamples;
import org.rankfit.internal.data.Role;

/**
 * Where a regression's rows are. Immutable, and safe to share between threads.
 *
 * <p>Row i of every file is the same sample, and a row that is dropped from one is dropped from all. In a file with no
 * header, a column's position from 1 can stand for its name.
 */
public final class RegressionFiles {
    private final Role features;
    private final Role targets;
    private final @Nullable Role weights;
    private final TableFormat format;
    private final ProgressListener listener;

    private RegressionFiles(
            Role features, Role targets, @Nullable Role weights, TableFormat format, ProgressListener listener) {
        this.features = features;
        this.targets = targets;
        this.weights = weights;
        this.format = format;
        this.listener = listener;
    }

    /**
     * Takes the features from one file and the targets from another.
     *
     * @param x the features, named x1, x2, … if it has no header
     * @param y the targets, named y1, y2, … if it has no header
     * @return the settings, which use all columns of numbers
     */
    public static RegressionFiles of(Path x, Path y) {
        return of(x, Role.NONE.withFiles(List.of(y)));
    }

    /**
     * Takes both from one file.
     *
     * @param data the table, with columns named c1, c2, … if it has no header
     * @param targets the names of at least one column; the other columns of numbers are the features
     * @return the settings
     * @throws IllegalArgumentException if no target is named
     */
    public static RegressionFiles of(Path data, List<String> targets) {
        return of(data, Role.NONE.withNames("targets", targets));
    }

    private static RegressionFiles of(Path x, Role targets) {
        return new RegressionFiles(
                Role.NONE.withFiles(List.of(x)), targets, null, TableFormat.detected(), (done, total) -> {});
    }

    /**
     * Chooses the features.
     *
     * @param names at least one, in the order wanted
     * @return a changed copy
     * @throws IllegalArgumentException if there is none
     */
    public RegressionFiles withFeatures(List<String> names) {
        return new RegressionFiles(features.withNames("features", names), targets, weights, format, listener);
    }

    /**
     * Chooses the targets.
     *
     * @param names at least one, in the order wanted
     * @return a changed copy
     * @throws IllegalArgumentException if there is none
     */
    public RegressionFiles withTargets(List<String> names) {
        return new RegressionFiles(features, targets.withNames("targets", names), weights, format, listener);
    }

    /**
     * Weights the rows. A row with weight w is taken to have noise of variance σ²/w; one with weight 0 is left out.
     *
     * @param file a table with one column of numbers, each at least 0
     * @return a changed copy
     */
    public RegressionFiles withWeights(Path file) {
        return new RegressionFiles(features, targets, Role.NONE.withFiles(List.of(file)), format, listener);
    }

    /**
     * As {@link #withWeights}, from a column in the file of the features.
     *
     * @param name the column, which is then no feature
     * @return a changed copy
     */
    public RegressionFiles withWeightColumn(String name) {
        return new RegressionFiles(features, targets, new Role(List.of(), List.of(name)), format, listener);
    }

    /**
     * Sets how the files are read.
     *
     * @param format for every file
     * @return a changed copy
     */
    public RegressionFiles withFormat(TableFormat format) {
        return new RegressionFiles(features, targets, weights, format, listener);
    }

    /**
     * Sets who hears of the progress.
     *
     * @param listener told of the bytes read, as they are stored, after about every 65,000 numbers
     * @return a changed copy
     */
    public RegressionFiles withProgress(ProgressListener listener) {
        return new RegressionFiles(features, targets, weights, format, listener);
    }

    /**
     * Opens the files, and reads enough to know their columns.
     *
     * @return a reader, which the caller closes
     * @throws IOException if reading fails
     * @throws IllegalArgumentException if a file or a column does not exist, a column has two roles, or no feature is left
     */
    public SummaryReader open() throws IOException {
        return new SummaryReader(new RegressionSamples(features, targets, weights, format.options(), listener).open());
    }
}
