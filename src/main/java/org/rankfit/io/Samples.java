package org.rankfit.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.rankfit.Summary;
import org.rankfit.device.Backend;

/** What a {@link SummaryReader} reads: a regression's rows, or a system's transitions. */
interface Samples extends Closeable {
    /** Opens the first files and checks their columns. */
    void start() throws IOException;

    /** Reads to the end, into one summary or several folds. */
    List<Summary> summarise(Backend backend, int parts) throws IOException;

    List<String> notes();

    /** Starts, and leaves nothing open if that fails. */
    default SummaryReader open() throws IOException {
        try {
            start();
            return new SummaryReader(this);
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }
}
