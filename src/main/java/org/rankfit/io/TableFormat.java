package org.rankfit.io;

import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.rankfit.internal.io.Meaning;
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

    /**
     * Adds spellings of a missing value, as {@code --missing} does. A number matches by value, so that "-200" is also
     * -200.0. Whether such a row is refused or dropped depends on {@link #withDropMissing}.
     *
     * @param codes such as "-9999" or "***"
     * @return a changed copy
     */
    public TableFormat withMissing(List<String> codes) {
        return with(options.meaning().withMissing(codes));
    }

    /**
     * Names the clock, as {@code --time} does. It is then neither a state nor a feature, and a forecast continues it.
     * Without this, the clock of a series is its column of dates or times.
     *
     * <p>A series is put in the order of its clock, and a gap ends a trajectory. Calendar months, quarters and years are
     * even steps, and so are trading days.
     *
     * @param column of dates, times or numbers
     * @param finer the time of day after a date; or after a year, its quarter, its week, or its month, day, hour and so on
     * @return a changed copy
     */
    public TableFormat withTimeColumn(String column, String... finer) {
        return with(options.meaning()
                .withTime(Stream.concat(Stream.of(column), Stream.of(finer)).toList()));
    }

    /**
     * Says how to read a date such as 01/02/03, as {@code --date-order} does. Without this, the whole column decides.
     *
     * @param order "dmy", "mdy" or "ymd"
     * @return a changed copy
     * @throws IllegalArgumentException if it is none of these
     */
    public TableFormat withDateOrder(String order) {
        return with(options.meaning().withDateOrder(order));
    }

    /**
     * Chooses whether a series' clock orders and breaks it, as {@code --ignore-gaps} does.
     *
     * @param ignore true to take the rows as evenly spaced, and in the file's order
     * @return a changed copy
     */
    public TableFormat withIgnoreGaps(boolean ignore) {
        return with(options.meaning().withIgnoreGaps(ignore));
    }

    /**
     * Names the column that says what a row belongs to, as {@code --id} does. It is neither a state nor a feature. A
     * series has one trajectory for each value, with rows in any order. In a regression, rows that share a value share
     * a fold.
     *
     * @param column of text or numbers
     * @return a changed copy
     */
    public TableFormat withIdColumn(String column) {
        return with(options.meaning().withId(column));
    }

    /**
     * Takes columns as categories, as {@code --categorical} does. A column A becomes an indicator "A=level" for each
     * level but the first in sorted order. A column of text or truth values is also taken so if it is chosen as a
     * feature or an input. A {@link Predictor} needs neither: it follows the levels that the fit remembers.
     *
     * @param columns each with at most 150 levels
     * @return a changed copy
     */
    public TableFormat withCategorical(List<String> columns) {
        return with(options.meaning().withCategorical(columns));
    }

    private TableFormat with(Meaning meaning) {
        return new TableFormat(options.withMeaning(meaning));
    }

    TableOptions options() {
        return options;
    }
}
