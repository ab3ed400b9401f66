package org.rankfit.internal.data;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.rankfit.Summary;
import org.rankfit.device.Backend;

/** What is summarised: a regression's rows, or a system's transitions. */
public interface Samples extends Closeable {
    /** Opens the first files and checks their columns. */
    void start() throws IOException;

    /** Reads to the end, into one summary or several folds. */
    List<Summary> summarise(Backend backend, int parts) throws IOException;

    List<String> notes();

    /** The step of a series' clock, once it is read. */
    default Optional<Step> step() {
        return Optional.empty();
    }

    /** Starts, and leaves nothing open if that fails. */
    default Samples open() throws IOException {
        try {
            start();
            return this;
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }
}
