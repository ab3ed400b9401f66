package org.rankfit.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The rows of one file format. Columns are counted among {@link #names}. */
interface RowSource extends Closeable {
    /** The names of the columns that hold numbers. */
    List<String> names();

    /** The names of the other columns, each with what it holds instead. */
    Map<String, String> leftOut();

    boolean hasHeader();

    /** Reads the given columns of the next row, with NaN where a value is missing. Returns false at the end. */
    boolean next(int[] columns, double[] row) throws IOException;

    /** The line of the last row, or its number in a file without lines. */
    long line();

    /** The place of a value of the last row, for a message. */
    String locate(int column);

    long bytesRead();
}
