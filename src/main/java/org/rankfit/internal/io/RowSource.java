package org.rankfit.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.rankfit.internal.base.RowBlock;

/** The rows of one file format. Columns are counted among {@link #names}, and on through {@link #leftOut}. */
interface RowSource extends Closeable {
    /** The names of the columns that hold numbers. */
    List<String> names();

    /** The names of the other columns, each with what it holds instead. */
    Map<String, String> leftOut();

    boolean hasHeader();

    /** Reads the given columns of the next row, with NaN where a value is missing. Returns false at the end. */
    boolean next(int[] columns, double[] row) throws IOException;

    /** Copies the given columns of the next rows without moving on. Returns false if too few are left, or it cannot. */
    default boolean peek(int[] columns, RowBlock into) throws IOException {
        return false;
    }

    /** Moves past rows that {@link #peek} has given. */
    default void skip(int rows) {
        throw new IllegalStateException("no rows were peeked at");
    }

    /** The number of all rows, or -1 if only reading them can tell. */
    default long rows() {
        return -1;
    }

    /** Where a column stands in the file, from 0. */
    default int position(int column) {
        return column;
    }

    /** A cell of the last row as a number, or NaN. */
    double number(int column);

    /** A cell of the last row as it is written. */
    default String text(int column) {
        return CsvWriter.format(number(column));
    }

    /** The numbers in a column's first rows. */
    double[] head(int column) throws IOException;

    /** A column's first cells as they are written. */
    List<String> headText(int column) throws IOException;

    /** Withdraws the note that a column was left out. */
    default void use(int column) {}

    /** Skips, with a note, the rows that have other words than a time in this column. */
    default void skipRowsWithoutTime(int column) {}

    /** The line of the last row, or its number in a file without lines. */
    long line();

    /** The place of a value of the last row, for a message. */
    String locate(int column);

    long bytesRead();
}
