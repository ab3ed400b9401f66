package org.rankfit.internal.foreign;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows of cells, streamed. A cell is a Double, or the text that a CSV file would hold, with dates in ISO form. */
public interface Sheet extends Closeable {
    /** The next row, or null at the end. */
    @Nullable
    List<Object> next() throws IOException;

    /** How much of the rows has been read, from 0 to 1. */
    double share();

    /** Its name, if it was taken from among several without being asked for. */
    default @Nullable String assumedName() {
        return null;
    }
}
