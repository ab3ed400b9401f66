package org.rankfit.io;

import java.nio.charset.Charset;
import org.rankfit.internal.io.TableOptions;

/**
 * How to read a table. Immutable, and safe to share between threads.
 *
 * <p>A table is delimited text, a NumPy {@code .npy} file, a sheet of an Excel workbook, a Parquet file, or a variable
 * of a {@code .mat} or {@code .npz} file, gzipped or not, with a row for each sample. A path {@code FILE:NAME} names a
 * variable. Workbooks, Parquet and {@code .mat} each need an optional dependency, which the refusal names.
 *
 * <p>The path {@code -} is standard input. The content decides how it is read; where it allows two readings, the file is refused with an
 * {@link IllegalArgumentException} that names the setting to give. Row labels and columns of dates or text are left out,
 * with a warning.
 */
public final class TableFormat {
    private static final TableFormat DETECTED = new TableFormat(TableOptions.DEFAULTS);

    private final TableOptions options;

    private TableFormat(TableOptions options) {
        this.options = options;
    }

    /** {@return the defaults: everything is detected, and a missing value is refused} */
    public static TableFormat detected() {
        return DETECTED;
    }

    /**
     * Sets what separates the cells, as {@code --delimiter} does.
     *
     * @param delimiter a character that is no part of a number; a space stands for any run of spaces and tabs
     * @return a changed copy
     * @throws IllegalArgumentException if it cannot separate numbers
     */
    public TableFormat withDelimiter(char delimiter) {
        return new TableFormat(options.withDelimiter(String.valueOf(delimiter)));
    }

    /**
     * Sets the decimal mark, as {@code --decimal} does.
     *
     * @param mark a point or a comma
     * @return a changed copy
     * @throws IllegalArgumentException if it is neither
     */
    public TableFormat withDecimal(char mark) {
        return new TableFormat(options.withDecimal(String.valueOf(mark)));
    }

    /**
     * Sets the text's encoding, as {@code --encoding} does.
     *
     * @param encoding used unless the file has a byte-order mark
     * @return a changed copy
     */
    public TableFormat withEncoding(Charset encoding) {
        return new TableFormat(options.withEncoding(encoding.name()));
    }

    /**
     * Says whether the first row holds names, as {@code --header} and {@code --no-header} do.
     *
     * @param header true if it does
     * @return a changed copy
     */
    public TableFormat withHeader(boolean header) {
        return new TableFormat(options.withHeader(header));
    }

    /**
     * Passes over the top of the file, as {@code --skip-rows} does.
     *
     * @param lines how many lines, at least 0
     * @return a changed copy
     * @throws IllegalArgumentException if it is negative
     */
    public TableFormat withSkipRows(int lines) {
        return new TableFormat(options.withSkipRows(lines));
    }

    /**
     * Chooses the sheet of each workbook, as {@code --sheet} does. A path {@code FILE.xlsx:NAME} chooses its own.
     *
     * @param name of the sheet; without it, the first that is not hidden is read
     * @return a changed copy
     */
    public TableFormat withSheet(String name) {
        return new TableFormat(options.withSheet(name));
    }

    /**
     * Chooses what a missing value in a column that is used does, as {@code --drop-missing} does.
     *
     * @param drop true to drop its row with a warning, false to refuse the file
     * @return a changed copy
     */
    public TableFormat withDropMissing(boolean drop) {
        return new TableFormat(options.withDropMissing(drop));
    }

    TableOptions options() {
        return options;
    }
}
