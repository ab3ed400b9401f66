package org.rankfit.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.rankfit.Estimator;
import org.rankfit.ProgressListener;
import org.rankfit.SystemIdentification;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.data.Role;
import org.rankfit.internal.data.SeriesFiles;
import org.rankfit.internal.data.SystemSamples;

/**
 * Where a system's trajectories are, one to a file. Immutable, and safe to share between threads.
 *
 * <p>A row is an instant, and row t of the states and of the inputs is the same one. No transition leads from one file
 * to the next, or across a dropped row. The first file names the columns; in the others they are found by name, or by
 * position if either file has no header.
 */
public final class SystemFiles {
    private static final SystemIdentification ONE_LAG = SystemIdentification.using(Estimator.leastSquares());

    private final Role states;
    private final Role inputs;
    private final SystemIdentification lags;
    private final TableFormat format;
    private final ProgressListener listener;

    private SystemFiles(
            Role states, Role inputs, SystemIdentification lags, TableFormat format, ProgressListener listener) {
        this.states = states;
        this.inputs = inputs;
        this.lags = lags;
        this.format = format;
        this.listener = listener;
    }

    /**
     * Starts from the defaults: all columns of numbers are states, and there are no inputs and one lag.
     *
     * @param states a file for each trajectory, the earliest first; without a header the states are x1, x2, …
     * @return the settings
     * @throws IllegalArgumentException if there is no file
     */
    public static SystemFiles of(List<Path> states) {
        Checks.atLeast("the number of trajectories", states.size(), 1);
        return new SystemFiles(
                new Role(states, List.of()), Role.NONE, ONE_LAG, TableFormat.detected(), (done, total) -> {});
    }

    /**
     * Takes the inputs from files of their own. One may lack its last row, which acts on nothing.
     *
     * @param files one for each trajectory; without a header the inputs are u1, u2, …
     * @return a changed copy
     * @throws IllegalArgumentException if their number is not that of the trajectories
     */
    public SystemFiles withInputs(List<Path> files) {
        if (files.size() != states.files().size()) {
            throw new IllegalArgumentException("`withInputs` must have one file for each of the "
                    + states.files().size() + " of states, but has " + files.size());
        }
        return new SystemFiles(states, inputs.withFiles(files), lags, format, listener);
    }

    /**
     * Chooses the states.
     *
     * @param names at least one, in the order wanted; without a header, positions from 1
     * @return a changed copy
     * @throws IllegalArgumentException if there is none
     */
    public SystemFiles withStateColumns(List<String> names) {
        Role chosen = states.withNames("the states", names);
        return new SystemFiles(chosen, inputs, lags, format, listener);
    }

    /**
     * Chooses the inputs: from their own files if they have some, and otherwise from the files of the states.
     *
     * @param names at least one, in the order wanted; without a header, positions from 1
     * @return a changed copy
     * @throws IllegalArgumentException if there is none
     */
    public SystemFiles withInputColumns(List<String> names) {
        Role chosen = inputs.withNames("the inputs", names);
        return new SystemFiles(states, chosen, lags, format, listener);
    }

    /**
     * Sets the lags of the summary, which must be those of the fit.
     *
     * @param lags as for {@link org.rankfit.SystemIdentification#withLags}
     * @return a changed copy
     * @throws IllegalArgumentException if it is below 1
     */
    public SystemFiles withLags(int lags) {
        return withLagsOf(ONE_LAG.withLags(lags));
    }

    /**
     * Gives the summary the terms that a fit needs: its lags of the states and of the inputs, and its feedthrough, whether
     * they are given or to be chosen.
     *
     * @param identification the settings of the fit
     * @return a changed copy
     */
    public SystemFiles withLagsOf(SystemIdentification identification) {
        return new SystemFiles(states, inputs, identification, format, listener);
    }

    /**
     * Sets how the files are read.
     *
     * @param format for every file
     * @return a changed copy
     */
    public SystemFiles withFormat(TableFormat format) {
        return new SystemFiles(states, inputs, lags, format, listener);
    }

    /**
     * Sets who hears of the progress.
     *
     * @param listener told of the bytes read, as they are stored, after about every 65,000 numbers
     * @return a changed copy
     */
    public SystemFiles withProgress(ProgressListener listener) {
        return new SystemFiles(states, inputs, lags, format, listener);
    }

    /**
     * Opens the first trajectory, and reads enough to know its columns. The others are opened one at a time.
     *
     * @return a reader, which the caller closes
     * @throws IOException if reading fails
     * @throws IllegalArgumentException if a file or a column does not exist, a column has two roles, or no state is left
     */
    public SummaryReader open() throws IOException {
        return new SummaryReader(
                new SystemSamples(new SeriesFiles(states, inputs, format.options()), lags, listener).open());
    }
}
