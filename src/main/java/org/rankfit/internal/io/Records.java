package org.rankfit.internal.io;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Splits text into records with FastCSV, within the limits on size. */
final class Records extends AbstractBaseCsvCallbackHandler<Cells> {
    private static final String LONG_FIELD = "a field is longer than the limit of " + TableReader.MAX_FIELD_LENGTH
            + " characters; look for a quote that is not closed, or use `withDelimiter`";

    private final TextInput input;
    private final Dialect dialect;
    private final Cells cells = new Cells();
    private final Iterator<Cells> parser;

    /** Reads {@code text}, which is the input or its sample. */
    Records(TextInput input, Reader text, Dialect dialect) {
        this.input = input;
        this.dialect = dialect;
        this.parser = CsvReader.builder()
                .fieldSeparator(dialect.delimiter())
                .trimWhitespacesAroundQuotes(dialect.paddedQuotes())
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .maxBufferSize(2 * TableReader.MAX_FIELD_LENGTH)
                .build(this, dialect.isAligned() ? new TabsAsSpaces(text) : text)
                .iterator();
    }

    /** The next record, which the one after it overwrites, or null at the end. */
    @Nullable
    Cells next() throws IOException {
        try {
            return parser.hasNext() ? parser.next() : null;
        } catch (UncheckedIOException e) {
            throw new IOException(
                    e.getCause() == null ? e.getMessage() : e.getCause().getMessage(), e);
        } catch (CsvParseException e) {
            throw explain(e.getCause() == null ? e : e.getCause());
        }
    }

    @Override
    protected void handleBegin(long line) {
        cells.clear(input.linesSkipped() + line);
    }

    @Override
    protected void handleField(int index, char[] chars, int offset, int length, boolean quoted) {
        if (length == 0 && !quoted && dialect.isAligned()) {
            return;
        }
        if (length > TableReader.MAX_FIELD_LENGTH) {
            throw input.error(cells.line(), LONG_FIELD);
        }
        if (cells.count() == TableReader.MAX_COLUMNS) {
            throw input.error(
                    cells.line(),
                    "more columns than the limit of " + TableReader.MAX_COLUMNS
                            + "; a row is a sample, so the table may be transposed");
        }
        if (cells.size() + length > TableReader.MAX_ROW_LENGTH) {
            throw input.error(
                    cells.line(), "the row is longer than the limit of " + TableReader.MAX_ROW_LENGTH + " characters");
        }
        cells.add(chars, offset, length, quoted);
    }

    @Override
    protected Cells buildRecord() {
        return cells;
    }

    /** FastCSV wraps whatever is thrown while it reads, our own errors too. */
    private RuntimeException explain(Throwable cause) {
        if (cause instanceof Error error) {
            throw error;
        }
        if (cause instanceof RuntimeException own && !(cause instanceof CsvParseException)) {
            return own;
        }
        String message = String.valueOf(cause.getMessage());
        if (message.contains("buffer size")) {
            return input.error(cells.line(), LONG_FIELD);
        }
        return input.error(
                cells.line(),
                message.contains("Unclosed")
                        ? "a quote is never closed; the file may be truncated"
                        : "text follows a closing quote; double any quote inside a quoted field, or use `withDelimiter` or `withSkipRows`");
    }

    private static final class TabsAsSpaces extends FilterReader {
        TabsAsSpaces(Reader in) {
            super(in);
        }

        @Override
        public int read(char[] chars, int offset, int length) throws IOException {
            int count = super.read(chars, offset, length);
            for (int i = offset; i < offset + count; i++) {
                chars[i] = chars[i] == '\t' ? ' ' : chars[i];
            }
            return count;
        }
    }
}
