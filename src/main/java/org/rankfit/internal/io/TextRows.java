package org.rankfit.internal.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;

/** Reads the rows of CSV, TSV and aligned text. */
final class TextRows implements RowSource {
    private final Source source;
    private final TextInput input;
    private final TextColumns columns;
    private final DecimalMark decimals;
    private final Body body;
    private final List<String> names;
    private final boolean hasHeader;
    private final boolean dropMissing;
    private final int width;
    private final long firstRowLine;
    private final List<Preview.Line> head;
    private final List<String> notes;
    private Cells current = new Cells();
    private int clockCell = -1;
    private long timeless;
    private String firstTimeless = "";
    private long line;

    TextRows(Source source, TableOptions options, List<String> notes) throws IOException {
        this.source = source;
        this.input = new TextInput(source, options);
        Preview sample = Delimiters.choose(input, options, notes);
        boolean categories = !options.meaning().categorical().isEmpty();
        Layout layout = new Layout(input, sample, options.header(), categories, notes);
        this.columns = new TextColumns(sample, layout, options.prefix(), notes);
        this.names = List.copyOf(columns.names);
        this.hasHeader = layout.header() != null;
        this.dropMissing = options.dropMissing();
        this.width = sample.width;
        this.head = layout.rows();
        this.notes = notes;
        this.firstRowLine = layout.rows().get(0).cells.line();
        if (names.isEmpty() && !categories) {
            throw input.error("found no column of numbers, only "
                    + String.join(
                            " and ", columns.leftOut.values().stream().limit(3).toList()));
        }
        this.decimals = new DecimalMark(input, sample.dialect, options, notes);
        decimals.learn(layout.rows().stream().map(row -> row.cells).toList(), columns.cells);
        this.body =
                new Body(input, sample, layout, names.isEmpty() || columns.cells[0] > 0, options.dropMissing(), notes);
        if (options.encoding() == null && input.charset().name().equals(Encodings.LEGACY)) {
            names.stream()
                    .filter(name -> name.chars().anyMatch(c -> c > '~'))
                    .findFirst()
                    .ifPresent(name -> notes.add("not UTF-8, so read as " + Encodings.LEGACY
                            + "; use `withEncoding` if the name " + Words.quote(name) + " is wrong"));
        }
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public Map<String, String> leftOut() {
        return columns.leftOut;
    }

    @Override
    public boolean hasHeader() {
        return hasHeader;
    }

    @Override
    public boolean next(int[] selected, double[] row) throws IOException {
        Cells cells = nextSample();
        if (cells == null) {
            return false;
        }
        current = cells;
        line = cells.line();
        if (cells.isBlank()) {
            if (!dropMissing) {
                throw input.error(
                        line,
                        "in a single column" + (hasHeader ? " (" + Words.quote(name(0)) + ")" : "")
                                + " an empty line is a missing value; delete the line if it is only spacing, or use `withDropMissing`");
            }
            Arrays.fill(row, 0, selected.length, Double.NaN);
            return true;
        }
        requireShape(cells);
        for (int j = 0; j < selected.length; j++) {
            int cell = columns.cells[selected[j]];
            row[j] = decimals.parse(cells, cell);
            if (Double.isNaN(row[j]) && !input.missing().matches(cells.text(cell))) {
                throw notANumber(cells, selected[j]);
            }
        }
        return true;
    }

    private @Nullable Cells nextSample() throws IOException {
        Cells cells = body.next();
        for (; cells != null && clockCell >= 0 && lacksItsTime(cells); cells = body.next()) {
            if (timeless++ == 0) {
                firstTimeless = "line " + cells.line() + " (" + Words.quote(cells.text(clockCell)) + ")";
            }
        }
        if (cells == null && timeless > 0) {
            notes.add("skipped " + Words.count(timeless, "row") + " with no time in the clock's column, the first on "
                    + firstTimeless);
            timeless = 0;
        }
        return cells;
    }

    /** A cell that begins and ends with a digit is taken for a time unread, which keeps this cheap. */
    private boolean lacksItsTime(Cells cells) {
        int length = cells.length(clockCell);
        int start = cells.start(clockCell);
        if (length == 0
                || (Character.isDigit(cells.chars()[start]) && Character.isDigit(cells.chars()[start + length - 1]))) {
            return false;
        }
        String text = cells.text(clockCell);
        return !Spelling.isDate(text)
                && !Spelling.isNumber(cells, clockCell)
                && !input.missing().matches(text);
    }

    @Override
    public void skipRowsWithoutTime(int column) {
        clockCell = position(column);
    }

    @Override
    public int position(int column) {
        return column < names.size() ? columns.cells[column] : columns.otherCells.get(column - names.size());
    }

    @Override
    public double number(int column) {
        return decimals.parseAside(current, position(column));
    }

    @Override
    public String text(int column) {
        return FormulaGuard.restore(current.text(position(column)));
    }

    @Override
    public double[] head(int column) {
        return head.stream()
                .filter(row -> row.kind(position(column)) == Preview.Kind.NUMBER)
                .mapToDouble(row -> decimals.parseAside(row.cells, position(column)))
                .filter(Double::isFinite)
                .toArray();
    }

    @Override
    public List<String> headText(int column) {
        return head.stream().map(row -> row.cells.text(position(column))).toList();
    }

    @Override
    public void use(int column) {
        if (column >= names.size()) {
            notes.remove(columns.otherNotes.get(column - names.size()));
        }
    }

    @Override
    public long line() {
        return line;
    }

    @Override
    public String locate(int column) {

        return input.name() + ", line " + line + ", column " + (position(column) + 1)
                + (hasHeader ? " (" + Words.quote(name(column)) + ")" : "");
    }

    private String name(int column) {
        return column < names.size()
                ? names.get(column)
                : List.copyOf(columns.leftOut.keySet()).get(column - names.size());
    }

    @Override
    public long bytesRead() {
        return source.bytesRead();
    }

    @Override
    public void close() throws IOException {
        input.close();
    }

    private void requireShape(Cells cells) {
        if (cells.count() != width && (cells.used() > width || cells.count() < columns.needed)) {
            throw input.error(
                    line,
                    "the row has " + cells.count() + (cells.count() == 1 ? " field" : " fields")
                            + ", but other rows have " + width
                            + "; correct it, or check `withDelimiter` and `withDecimal`"
                            + topHint());
        }
        for (int cell : columns.unused) {
            if (cells.length(cell) > 0) {
                throw input.error(
                        line,
                        "column " + (cell + 1) + " holds " + Words.quote(cells.text(cell))
                                + ", but has no name and is empty in the first rows; name the column, or delete the value");
            }
        }
    }

    private IllegalArgumentException notANumber(Cells cells, int column) {
        int cell = columns.cells[column];
        String text = cells.text(cell);
        String problem;
        if (Spelling.isNumber(cells, cell)) {
            problem = " is not a number with a decimal " + decimals.name()
                    + "; use one mark throughout, or use `withDecimal`";
        } else if (text.equals(names.get(column))) {
            problem = " repeats the header; delete the line, or keep each table in a file of its own";
        } else {
            problem = " is not a number; correct it, or blank it and use `withDropMissing`"
                    + (line == firstRowLine ? topHint() : "; `withMissing` names a code for missing values");
        }
        return new IllegalArgumentException(locate(column) + ": " + Words.quote(text) + problem);
    }

    private String topHint() {
        if (line != firstRowLine) {
            return "";
        }
        return hasHeader
                ? " (if this line is the header, use `withSkipRows(" + (line - 1) + ")`)"
                : " (if this line is not data, use `withHeader(true)` or `withSkipRows(" + line + ")`)";
    }
}
