package org.rankfit.internal.io;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.io.Sample.Kind;
import org.rankfit.internal.io.Sample.Line;

/** Tells the titles, the header and the first row of data apart. What could be data is never skipped. */
final class Layout {
    private static final String HEADER_FLAGS = "pass --header if it names the columns, or --no-header if it is data";

    private final TextInput input;
    private final Sample sample;
    private final List<Line> lines;
    private final List<String> notes;
    private final ColumnCensus census;
    private @Nullable Cells header;
    private long firstLine;
    private int firstRow;

    Layout(TextInput input, Sample sample, @Nullable Boolean hasHeader, List<String> notes) {
        this.input = input;
        this.sample = sample;
        this.lines = sample.lines;
        this.notes = notes;
        this.census = new ColumnCensus(lines, sample.width);
        int data = 0;
        while (data < lines.size() && !isData(lines.get(data))) {
            data++;
        }
        if (data == lines.size()) {
            throw noNumbers();
        }
        int names = findNames(data);
        if (names >= 0 && !Boolean.FALSE.equals(hasHeader)) {
            takeHeader(names);
        } else {
            begin(names >= 0 ? names : firstPossibleRow(data), hasHeader);
        }
        if (firstRow == lines.size()) {
            throw noNumbers();
        }
    }

    /** The names as written: one fewer than the columns if, as R writes it, the row labels have none. */
    @Nullable
    Cells header() {
        return header;
    }

    /** The first line that can hold data. */
    long firstLine() {
        return firstLine;
    }

    List<Line> rows() {
        return lines.subList(firstRow, lines.size());
    }

    private boolean isData(Line line) {
        return line.cells.count() == sample.width
                ? census.numbers(line) > census.words(line)
                : line.count(Kind.NUMBER) > 0 && line.count(Kind.WORD) == 0;
    }

    private boolean isNames(Line line) {
        int words = census.words(line);
        int columns = census.numericColumns() - (line.kind(0) == Kind.EMPTY && census.isNumeric(0) ? 1 : 0);
        int numbers = census.numbers(line);
        return line.cells.count() >= census.used()
                && line.cells.used() <= sample.width
                && words > numbers
                && 2 * (words + numbers) > columns;
    }

    /** The header is the last line of names above the data, or the first of several that touch. */
    private int findNames(int data) {
        int names = data - 1;
        while (names >= 0 && !isNames(lines.get(names))) {
            names--;
        }
        while (names > 0 && !lines.get(names).afterGap && isNames(lines.get(names - 1))) {
            names--;
        }
        return names < 0 && data > 0 && isShortHeader(data - 1) ? data - 1 : names;
    }

    private boolean isShortHeader(int index) {
        Cells cells = lines.get(index).cells;
        if (cells.count() != sample.width - 1 || cells.used() != cells.count() || lines.get(index + 1).afterGap) {
            return false;
        }
        boolean title = cells.count() == 1 && !cells.isQuoted(0) && cells.contains(0, ' ');
        return !title && hasLabels(index + 1);
    }

    /** Whether the first column, from this line on, is text, quoted or a count from 0 or 1. */
    private boolean hasLabels(int from) {
        List<Line> rows = lines.subList(Math.min(from, lines.size()), lines.size());
        return !rows.isEmpty()
                && (!census.isNumeric(0)
                        || rows.stream().allMatch(row -> row.cells.isQuoted(0))
                        || Columns.countsRows(rows, 0));
    }

    /** Without a line of names, a row above the first clear one may be data with a gap or a stray word. */
    private int firstPossibleRow(int data) {
        for (int i = 0; i < data; i++) {
            Line line = lines.get(i);
            boolean values = census.numbers(line) > 0
                    || line.count(Kind.MISSING) > 0
                    || (!census.isNumeric(0) && Spelling.isDate(line.cells.text(0)));
            if (line.cells.count() == sample.width && values) {
                return i;
            }
        }
        if (data > 0
                && !lines.get(data).afterGap
                && lines.get(data - 1).cells.used() > 1
                && !isAlignedTitle(data - 1)) {
            Cells names = lines.get(data - 1).cells;
            throw input.error(
                    names.line(),
                    "this line has " + names.used() + " names, but the rows below have " + sample.width
                            + " values; check --delimiter and --decimal, or pass --skip-rows " + names.line()
                            + " if it is a title");
        }
        return data;
    }

    /** In aligned text any title splits into cells; one that ends in a colon or full stop is surely not names. */
    private boolean isAlignedTitle(int index) {
        Cells cells = lines.get(index).cells;
        return sample.dialect.isAligned() && cells.text(cells.count() - 1).matches(".*[:.]");
    }

    /** Starts at a line that looks like data, but may be names that are numbers. */
    private void begin(int index, @Nullable Boolean hasHeader) {
        Cells commented = Boolean.FALSE.equals(hasHeader) ? null : commentedHeader(index);
        if (commented == null && (hasHeader != null ? hasHeader : isNumericHeader(index))) {
            takeHeader(index);
            return;
        }
        noteTitles(index);
        header = commented;
        firstRow = index;
        firstLine = lines.get(index).cells.line();
    }

    private void takeHeader(int index) {
        noteTitles(index);
        header = lines.get(index).cells;
        firstRow = index + 1;
        if (firstRow < lines.size() && isUnits(lines.get(firstRow))) {
            notes.add("skipped the units on line " + lines.get(firstRow++).cells.line());
        }
        firstLine = lines.get(firstRow - 1).cells.line() + 1;
    }

    /** NumPy's savetxt writes "# " before the names. */
    private @Nullable Cells commentedHeader(int index) {
        for (Cells comment : sample.comments) {
            if (comment.line() == lines.get(index).cells.line() - 1) {
                Cells names = sample.dialect.isAligned() ? comment.copy(1) : comment;
                Line line = new Line(comment.copy(1), false);
                boolean worded =
                        line.count(Kind.NUMBER) == 0 && names.text(0).chars().anyMatch(Character::isLetter);
                return names.count() == sample.width && worded ? names : null;
            }
        }
        return null;
    }

    private boolean isNumericHeader(int index) {
        Line line = lines.get(index);
        List<Line> below = lines.subList(index + 1, lines.size());
        if (below.isEmpty() || line.cells.count() != sample.width) {
            return false;
        }
        boolean corner = line.kind(0) == Kind.EMPTY
                && hasLabels(index + 1)
                && (census.hasWords(0) || below.get(0).cells.text(0).equals("0"));
        boolean aboveDates = line.kind(0) == Kind.WORD
                && !Spelling.isDate(line.cells.text(0))
                && Spelling.isDate(below.get(0).cells.text(0));
        if (corner || aboveDates) {
            notes.add(
                    "took the numbers on line " + line.cells.line() + " for names; pass --no-header if they are data");
            return true;
        }
        return isCountingHeader(line.cells, below);
    }

    /** pandas names columns 0, 1, 2, and spectra are named by rising wavelengths. Data can start so too. */
    private boolean isCountingHeader(Cells cells, List<Line> below) {
        int count = 0;
        long last = -1;
        for (int j = 0; j < sample.width; j++) {
            if (census.isNumeric(j)) {
                if (!cells.text(j).matches("\\d{1,9}") || Long.parseLong(cells.text(j)) <= last) {
                    return false;
                }
                last = Long.parseLong(cells.text(j));
                count++;
            }
        }
        boolean fromZero = last == count - 1;
        boolean fractionsBelow = below.stream()
                .allMatch(row ->
                        row.cells.contains(census.used() - 1, '.') || row.cells.contains(census.used() - 1, ','));
        if (fromZero && count > 2 && fractionsBelow) {
            notes.add("took 0, 1, 2 on line " + cells.line()
                    + " for names, as pandas writes them; pass --no-header if they are data");
            return true;
        }
        if (fromZero ? fractionsBelow || count > 3 : count > 3 && fractionsBelow && below.size() > 2) {
            throw input.error(
                    cells.line(),
                    "this line counts up from " + Words.quote(cells.text(0))
                            + " like the names that pandas or a spectrometer writes; " + HEADER_FLAGS);
        }
        if (fromZero) {
            notes.add("took line " + cells.line()
                    + " for data, though pandas names columns so; pass --header if it is names");
        }
        return false;
    }

    private boolean isUnits(Line line) {
        if (!isNames(line)) {
            return false;
        }
        Pattern unit = Pattern.compile(
                "|-|%|\\(\\D.*\\)|\\[\\D.*]|°[CF]?|(?:[kcmµμnMGh]?(?:[mgsVAWNJKLl]|Pa|Hz|mol|bar)|h|min|sec|deg|rad|rpm|ppm|dB|USD|EUR)"
                        + "[23²³]?(?:/\\p{L}{1,3}\\^?[23²³]?)?");
        for (int j = 0; j < sample.width; j++) {
            if (census.isNumeric(j) && !unit.matcher(line.cells.text(j)).matches()) {
                return false;
            }
        }
        return true;
    }

    private void noteTitles(int count) {
        if (count > 0) {
            Cells first = lines.get(0).cells;
            notes.add("skipped the title on line " + first.line()
                    + (count > 1 ? " to " + lines.get(count - 1).cells.line() : "") + " (" + Words.quote(first.text(0))
                    + ")");
        }
    }

    private IllegalArgumentException noNumbers() {
        IllegalArgumentException failure = sample.failure();
        if (failure != null) {
            return failure;
        }
        if (lines.size() < 2) {
            return input.error(lines.isEmpty() ? "the file is empty" : "there are no rows of numbers, only one line");
        }
        Cells last = lines.get(lines.size() - 1).cells;
        return input.error("found no column of numbers: line " + last.line() + " begins " + Words.quote(last.text(0))
                + "; check --delimiter, --encoding and --skip-rows");
    }
}
