package org.rankfit.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
    private final MissingCodes missing;
    private final List<Column> others = new ArrayList<>();
    private final Map<String, Derived> derived = new HashMap<>();
    private final Map<String, Long> missingCounts = new LinkedHashMap<>();
    private @Nullable ColumnNames lookup;
    private List<String> selectedNames;

    /** The selected columns that are numbers as they stand, and what each of the others derives from. */
    private int[] selected;

    private @Nullable Derived[] derivations = {};
    private long rowsRead;
    private boolean rowHasMissing;
    private @Nullable Column lastSource;
    private long lastSourceRow;
    private String lastText = "";
    private boolean lastIsMissing;

    /** A column whose values are computed from the text of another. */
    private record Derived(Column source, ToDoubleFunction<String> value) {}

    private TableReader(Source source, TableOptions options, List<String> notes) throws IOException {
        this.notes = notes;
        this.source = source;
        this.options = options;
        this.rows = NpyHeader.begins(source) ? new NpyRows(source, options) : new TextRows(source, options, notes);
        this.selected = IntStream.range(0, rows.names().size()).toArray();
        this.selectedNames = rows.names();
        this.missing = new MissingCodes(options.meaning().missing());
        rows.leftOut()
                .keySet()
                .forEach(name -> others.add(new Column(rows, missing, names().size() + others.size(), name)));
    }

    /** Opens a file, a pipe, or standard input for "-", and reads enough of it to know its columns. */
    public static TableReader open(Path path, TableOptions options) throws IOException {
        List<String> notes = new ArrayList<>();
        Unpacked table = Unpacked.open(path, options, notes);
        List<String> assumed = List.copyOf(notes);
        try {
            return new TableReader(table.source(), table.options(), notes);
        } catch (IllegalArgumentException e) {
            table.source().close();
            throw Unpacked.withNotes(e, assumed);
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

    public TableOptions options() {
        return options;
    }

    /** The columns that hold no numbers. */
    public List<Column> otherColumns() {
        return others;
    }

    /** One of {@link #names}. */
    public Column column(int index) {
        return new Column(rows, missing, index, names().get(index));
    }

    /** Any column, found as by {@link #select}. */
    public Column column(String name) {
        int index = lookup().find(name);
        if (index < 0) {
            throw noSuchColumn(name);
        }
        return index < names().size() ? column(index) : others.get(index - names().size());
    }

    public boolean has(String name) {
        return lookup().find(name) >= 0;
    }

    /** The names of any columns, as the file spells them. */
    public List<String> resolve(List<String> wanted) {
        return wanted.stream().map(name -> column(name).name()).toList();
    }

    public IllegalArgumentException noSuchColumn(String name) {
        List<String> all = Stream.concat(names().stream(), others.stream().map(Column::name))
                .toList();
        return new IllegalArgumentException(source() + (hasHeader() ? " has" : " has no header, and") + " no column "
                + Words.quote(name) + "; " + Words.suggest(name, all));
    }

    /** Lets {@code name} be selected. Its value comes from a column's text, and may be refused with a reason. */
    public void derive(String name, Column source, ToDoubleFunction<String> value) {
        derived.put(name, new Derived(source.use(), value));
    }

    /**
     * Makes {@link #next} deliver these columns in this order, and ignore what the others hold. A position from 1 can
     * stand for a name that the file does not give, and letter case counts only where it tells two columns apart.
     *
     * @return the names as the file spells them
     */
    public List<String> select(List<String> wanted) {
        if (derived.isEmpty() && wanted.equals(names())) {
            // There may be a million, and none needs looking up.
            selected = IntStream.range(0, wanted.size()).toArray();
            selectedNames = List.copyOf(wanted);
            derivations = new Derived[0];
            return selectedNames;
        }
        List<String> spelt = new ArrayList<>();
        IntStream.Builder plain = IntStream.builder();
        for (String name : wanted) {
            if (derived.containsKey(name)) {
                spelt.add(name);
                continue;
            }
            Column column = column(name);
            if (!column.isNumeric()) {
                throw new IllegalArgumentException(source() + ": the column " + Words.quote(column.name()) + " holds "
                        + rows.leftOut().get(column.name()) + ", not numbers");
            }
            plain.add(column.index());
            spelt.add(column.name());
        }
        selected = plain.build().toArray();
        selectedNames = List.copyOf(spelt);
        derivations = selected.length == wanted.size()
                ? new Derived[0]
                : wanted.stream().map(derived::get).toArray(Derived[]::new);
        return selectedNames;
    }

    /** The names of the selected columns: at first, all of numbers. */
    public List<String> selected() {
        return selectedNames;
    }

    /** The number of selected columns. */
    public int width() {
        return selectedNames.size();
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
            if (!Double.isFinite(row[j]) || missing.matches(row[j])) {
                row[j] = markMissing(row[j], selected[j], names().get(selected[j]));
            }
        }
        // From the end, so that the numbers make room for the derived values between them.
        for (int j = derivations.length - 1, plain = selected.length; j >= 0; j--) {
            Derived derivation = derivations[j];
            row[j] = derivation == null ? row[--plain] : derive(derivation);
        }
        return true;
    }

    /** For each column that lacked values, in how many rows. */
    public Map<String, Long> missingCounts() {
        return missingCounts;
    }

    /**
     * Copies the next rows into a block without moving on: its columns are the selected ones from {@code first} on.
     * Returns false if those rows must be read by {@link #next}, as they are too few, not all finite, text or coded.
     */
    public boolean peek(int first, RowBlock into) throws IOException {
        return !missing.hasNumbers()
                && derivations.length == 0
                && rows.peek(Arrays.copyOfRange(selected, first, first + into.columns()), into)
                && into.isFinite();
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

    private ColumnNames lookup() {
        if (lookup == null) {
            lookup = new ColumnNames(rows, options.prefix());
        }
        return lookup;
    }

    private double derive(Derived derivation) {
        Column column = derivation.source();
        // The indicators of one category stand side by side.
        if (!column.equals(lastSource) || rowsRead != lastSourceRow) {
            lastSource = column;
            lastSourceRow = rowsRead;
            lastText = column.text();
            lastIsMissing = missing.matchesLevel(lastText);
            if (lastIsMissing) {
                markMissing(Double.NaN, column.index(), column.name());
            }
        }
        try {
            return lastIsMissing ? Double.NaN : derivation.value().applyAsDouble(lastText);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(source() + ", line " + line() + ": " + e.getMessage(), e);
        }
    }

    /** Returns NaN if the value may be dropped. */
    private double markMissing(double value, int column, String name) {
        if (Double.isInfinite(value) && !missing.matches(value)) {
            throw new BadCellException(
                    rows.locate(column) + ": the value is infinite, or too large for a double, but must be finite",
                    "correct it, or blank it and use `withDropMissing`");
        }
        if (!options.dropMissing()) {
            String spelling = rows.text(column);
            throw new BadCellException(
                    rows.locate(column) + ": the value is missing ("
                            + (spelling.isEmpty() ? "empty" : Words.quote(spelling)) + ")",
                    "fill it in, or use `withDropMissing` to drop such rows");
        }
        rowHasMissing = true;
        missingCounts.merge(name, 1L, Long::sum);
        return Double.NaN;
    }
}
