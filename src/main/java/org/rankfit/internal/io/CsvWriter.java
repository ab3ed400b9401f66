package org.rankfit.internal.io;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import tools.jackson.core.io.NumberOutput;

/** Writes CSV cell by cell, with LF line ends. The caller buffers, flushes and closes the writer. */
public final class CsvWriter {
    /** Text that no reader takes for a number, a missing value, a comment or several cells. */
    private static final Pattern PLAIN =
            Pattern.compile("(?!(?i:nan?|null|none|true|false|inf|infinity)$)[\\p{L}_][\\p{L}\\p{N}_.()\\[\\]<+-]*");

    /** A number, a date or a time. */
    private static final Pattern FIGURES = Pattern.compile("-?\\d[\\d.]*|\\d[\\d.:+QTZ-]*");

    private final Writer out;
    private final char delimiter;
    private boolean rowStarted;

    public CsvWriter(Writer out) {
        this(out, ',');
    }

    public CsvWriter(Writer out, char delimiter) {
        this.out = out;
        this.delimiter = delimiter;
    }

    /** The shortest text that reads back as the same double. A whole number has no ".0". */
    public static String format(double value) {
        // Double.toString is not always the shortest before Java 19.
        String text = NumberOutput.toString(value, true);
        return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    }

    /** Writes a row of names. */
    public CsvWriter header(List<String> names) throws IOException {
        for (String name : names) {
            text(name);
        }
        return endRow();
    }

    /** Writes the numbers after any cells that the row already has, and ends it. */
    public CsvWriter row(double... values) throws IOException {
        for (double value : values) {
            number(value);
        }
        return endRow();
    }

    /** Writes a cell that a spreadsheet will not run as a formula. */
    public CsvWriter text(String text) throws IOException {
        boolean plain = text.isEmpty() ? rowStarted : PLAIN.matcher(text).matches();
        return cell(plain ? text : '"' + FormulaGuard.disarm(text).replace("\"", "\"\"") + '"');
    }

    /** As {@link #text}, but a number or a time stays one. */
    public CsvWriter label(String text) throws IOException {
        return FIGURES.matcher(text).matches() ? cell(text) : text(text);
    }

    public CsvWriter number(double value) throws IOException {
        return cell(format(value));
    }

    public CsvWriter integer(long value) throws IOException {
        return cell(Long.toString(value));
    }

    public CsvWriter endRow() throws IOException {
        out.write('\n');
        rowStarted = false;
        return this;
    }

    private CsvWriter cell(String cell) throws IOException {
        if (rowStarted) {
            out.write(delimiter);
        }
        out.write(cell);
        rowStarted = true;
        return this;
    }
}
