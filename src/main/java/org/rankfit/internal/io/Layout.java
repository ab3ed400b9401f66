package org.rankfit.internal.io;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.Preview.Kind;
import org.rankfit.internal.io.Preview.Line;

/** Tells the titles, the header and the first row of data apart. What could be data is never skipped. */
final class Layout {
    /** How many rows of units and the like may stand below the header. */
    private static final int MAX_SUBHEADINGS = 3;

    private final TextInput input;
    private final Preview sample;
    private final List<Line> lines;
    private final List<String> notes;
    private final ColumnCensus census;
    private @Nullable Cells header;
    private long firstLine;
    private int firstRow;

    /** With {@code categories}, a table needs no column of numbers. */
    Layout(TextInput input, Preview sample, @Nullable Boolean hasHeader, boolean categories, List<String> notes) {
        this.input = input;
        this.sample = sample;
        this.lines = sample.lines;
        this.notes = notes;
        this.census = new ColumnCensus(lines, sample.width);
        int data = 0;
        while (data < lines.size() && !isData(lines.get(data))) {
            data++;
        }
        if (data == lines.size() && (!categories || data == 0)) {
            throw noNumbers();
        }
        int names = data == lines.size() ? 0 : findNames(data);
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
        while (names > 0
                && !lines.get(names).afterGap
                && isNames(lines.get(names - 1))
                && !isTitleOf(lines.get(names - 1), lines.get(names))) {
            names--;
        }
        return names < 0 && data > 0 && isShortHeader(data - 1) ? data - 1 : names;
    }

    /** Whether a line that could be names is rather a title: a sentence, or a date split at its commas. */
    private boolean isTitleOf(Line upper, Line lower) {
        // Units in letters alone, such as "year" and "count", are as likely to be names.
        if (isUnits(lower)
                && !new String(lower.cells.chars(), 0, lower.cells.size())
                        .chars()
                        .allMatch(Character::isLetter)) {
            return false;
        }
        if (sample.width == 1) {
            return upper.cells.text(0).chars().filter(c -> c == ' ').count() >= 3 && !lower.cells.contains(0, ' ');
        }
        return census.numbers(upper) > 0 && census.words(lower) == census.numericColumns();
    }

    private boolean isShortHeader(int index) {
        Cells cells = lines.get(index).cells;
        if (cells.count() != sample.width - 1 || cells.used() != cells.count() || lines.get(index + 1).afterGap) {
            return false;
        }
        boolean title = cells.count() == 1 && !cells.isQuoted(0) && cells.contains(0, ' ');
        return !title && census.hasLabels(lines.subList(index + 1, lines.size()));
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
                            + " values; check `withDelimiter` and `withDecimal`, or use `withSkipRows(" + names.line()
                            + ")`"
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
        if (commented == null
                && (hasHeader != null
                        ? hasHeader
                        : new NumericHeader(input, census, lines.subList(index, lines.size()), notes).isNames())) {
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
        for (int skipped = 0; skipped < MAX_SUBHEADINGS && firstRow < lines.size(); skipped++, firstRow++) {
            Line line = lines.get(firstRow);
            if (isUnits(line)) {
                notes.add("skipped the units on line " + line.cells.line());
            } else if (lacksItsTime(firstRow)) {
                notes.add("skipped line " + line.cells.line() + ", which is no sample: it has "
                        + Words.quote(line.cells.text(0)) + " in place of a time");
            } else {
                break;
            }
        }
        firstLine = lines.get(firstRow - 1).cells.line() + 1;
    }

    /** NumPy's savetxt writes "# " before the names. */
    private @Nullable Cells commentedHeader(int index) {
        for (Cells comment : sample.comments) {
            if (comment.line() == lines.get(index).cells.line() - 1) {
                Cells names = sample.dialect.isAligned() ? comment.copy(1) : comment;
                Line line = new Line(comment.copy(1), false, input.missing());
                boolean worded =
                        line.count(Kind.NUMBER) == 0 && names.text(0).chars().anyMatch(Character::isLetter);
                return names.count() == sample.width && worded ? names : null;
            }
        }
        return null;
    }

    private boolean isUnits(Line line) {
        if (census.words(line) == 0) {
            return false;
        }
        int units = 0;
        int others = 0;
        for (int j = 0; j < sample.width; j++) {
            if (census.isNumeric(j) && line.kind(j) == Kind.WORD) {
                boolean unit = UnitNames.isUnit(line.cells.text(j));
                units += unit ? 1 : 0;
                others += unit ? 0 : 1;
            } else if (line.kind(j) == Kind.NUMBER && !line.cells.text(j).equals("1")) {
                // 1 is the unit of a ratio.
                return false;
            }
        }
        return units > line.count(Kind.NUMBER) && (others == 0 || (units >= others && units > 1) || units > 3);
    }

    /** Whether the rows below begin with dates, and this one with a word, or with nothing and no number after it. */
    private boolean lacksItsTime(int index) {
        Line line = lines.get(index);
        boolean timeless =
                line.kind(0) == Kind.WORD ? !Spelling.isDate(line.cells.text(0)) : line.count(Kind.NUMBER) == 0;
        List<Line> below = lines.subList(index + 1, Math.min(lines.size(), index + 1 + 4 * MAX_SUBHEADINGS));
        return timeless
                && below.size() > 1
                && 4 * below.stream().filter(Layout::beginsWithTime).count() >= 3L * below.size();
    }

    private static boolean beginsWithTime(Line line) {
        return Spelling.isDate(line.cells.text(0)) || TextColumns.isCompactDate(line.cells.text(0));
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
        return input.error(
                "found no column of numbers: line " + last.line() + " begins " + Words.quote(last.text(0))
                        + "; check `withDelimiter`, `withEncoding` and `withSkipRows`, or name categories with `withCategorical`");
    }
}
