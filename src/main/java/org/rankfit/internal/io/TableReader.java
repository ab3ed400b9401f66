package org.rankfit.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.base.Words;

/**
 * Streams the numbers of a table, in memory that does not grow with the rows. The content decides the
 * format, not the name. A file that cannot be read safely is an IllegalArgumentException. For one thread.
 */
public final class TableReader implements Closeable {
    public static final int MAX_COLUMNS = 1_000_000;
    public static final int MAX_FIELD_LENGTH = 100_000;
    public static final int MAX_ROW_LENGTH = 32_000_000;

    private final Source source;
    private final RowSource rows;
    private final TableOptions options;
    private final List<String> notes;
    private int[] selected;
    private long rowsRead;
    private boolean rowHasMissing;

    private TableReader(Source source, TableOptions options, List<String> notes) throws IOException {
        this.notes = notes;
        this.source = source;
        this.options = options;
        this.rows = NpyHeader.begins(source) ? new NpyRows(source, options) : new TextRows(source, options, notes);
        this.selected = IntStream.range(0, rows.names().size()).toArray();
    }

    /** Opens a file, a pipe, or standard input for "-", and reads enough of it to know its columns. */
    public static TableReader open(Path path, TableOptions options) throws IOException {
        List<String> notes = new ArrayList<>();
        Unpacked table = Unpacked.open(path, options, notes);
        try {
            return new TableReader(table.source(), table.options(), notes);
        } catch (IOException | RuntimeException e) {
            table.source().close();
            throw e;
        }
    }

    /** What messages call the file. */
    public String source() {
        return source.name();
    }

    /** The distinct names of all columns of numbers, selected or not. */
    public List<String> names() {
        return rows.names();
    }

    /** Whether the names come from the file, and not from the prefix and the positions. */
    public boolean hasHeader() {
        return rows.hasHeader();
    }

    /** What was left out or assumed, each note with the file's name. Reading can add more, so ask at the end. */
    public List<String> notes() {
        return notes.stream().map(note -> source.name() + ": " + note).toList();
    }

    /**
     * Makes {@link #next} deliver these columns in this order, and ignore what the others hold. Without a header, a
     * position from 1 can stand for a name.
     *
     * @return the names as {@link #names} spells them
     */
    public List<String> select(List<String> wanted) {
        Map<String, Integer> positions = new HashMap<>();
        for (int j = 0; j < names().size(); j++) {
            String name = names().get(j);
            positions.put(name, j);
            if (!hasHeader()) {
                positions.put(name.substring(options.prefix().length()), j);
            }
        }
        selected = wanted.stream().mapToInt(name -> position(name, positions)).toArray();
        return IntStream.of(selected).mapToObj(names()::get).toList();
    }

    /** The number of selected columns: at first, all. */
    public int width() {
        return selected.length;
    }

    /**
     * Reads the next row into the first {@link #width} places, or returns false at the end. Values are finite, except
     * that a missing one is NaN under {@code dropMissing}: the caller drops the row, and its partners in other files.
     */
    public boolean next(double[] row) throws IOException {
        if (!rows.next(selected, row)) {
            return false;
        }
        rowsRead++;
        rowHasMissing = false;
        for (int j = 0; j < selected.length; j++) {
            if (!Double.isFinite(row[j])) {
                requireDroppable(row[j], selected[j]);
                rowHasMissing = true;
            }
        }
        return true;
    }

    /**
     * Copies the next rows into a block without moving on: its columns are the selected ones from {@code first} on.
     * Returns false if those rows must be read by {@link #next}, as they are too few, not all finite, or text.
     */
    public boolean peek(int first, RowBlock into) throws IOException {
        return rows.peek(Arrays.copyOfRange(selected, first, first + into.columns()), into) && into.isFinite();
    }

    /** Moves past rows that {@link #peek} has given. */
    public void skip(int count) {
        rows.skip(count);
        rowsRead += count;
        rowHasMissing = false;
    }

    /** The number of all rows, or -1 if only reading them can tell. Then it cannot be peeked at. */
    public long rows() {
        return rows.rows();
    }

    /** Whether the last row holds a NaN. */
    public boolean rowHasMissing() {
        return rowHasMissing;
    }

    /** The rows delivered so far, also those with missing values. */
    public long rowsRead() {
        return rowsRead;
    }

    /** The line of the last row, from 1; in a .npy file, its row. */
    public long line() {
        return rows.line();
    }

    /** How much of {@link #size} has been read. */
    public long bytesRead() {
        return rows.bytesRead();
    }

    /** The bytes of the file as stored, or -1 for a pipe. */
    public long size() {
        return source.size();
    }

    @Override
    public void close() throws IOException {
        try (source) {
            rows.close();
        }
    }

    private int position(String wanted, Map<String, Integer> positions) {
        String name = positions.containsKey(wanted) ? wanted : Columns.normalize(wanted.strip());
        Integer position = positions.get(name);
        if (position != null) {
            return position;
        }
        String content = rows.leftOut().get(name);
        if (content != null) {
            throw new IllegalArgumentException(
                    source() + ": the column " + Words.quote(name) + " holds " + content + ", not numbers");
        }
        throw new IllegalArgumentException(source() + (hasHeader() ? " has" : " has no header, and") + " no column "
                + Words.quote(name) + "; " + Words.suggest(name, names()));
    }

    private void requireDroppable(double value, int column) {
        if (Double.isInfinite(value)) {
            throw new BadCellException(
                    rows.locate(column) + ": the value is infinite, or too large for a" + " double, but must be finite",
                    "correct it, or blank it and use `withDropMissing`");
        }
        if (!options.dropMissing()) {
            throw new BadCellException(
                    rows.locate(column) + ": the value is missing (empty, NA or NaN)",
                    "fill it in, or use `withDropMissing` to drop such rows");
        }
    }
}
