package org.rankfit.internal.io;

import java.util.List;
import org.rankfit.internal.base.Words;

/** Reads numbers with one decimal mark for the whole file: the one given, or the one that its numbers show. */
final class DecimalMark {
    private static final char UNKNOWN = 0;
    private static final int DECISIVE_LEAD = 100;

    private final TextInput input;
    private final char delimiter;
    private final List<String> notes;
    private char mark;
    private boolean groupingNoted;

    DecimalMark(TextInput input, Dialect dialect, TableOptions options, List<String> notes) {
        this.input = input;
        this.delimiter = dialect.delimiter();
        this.notes = notes;
        this.mark = options.decimal() == null ? UNKNOWN : options.decimal();
        this.groupingNoted = mark != UNKNOWN;
    }

    /** Takes the mark that more cells need. If none needs one, the first cell that holds one decides. */
    void learn(List<Cells> rows, int[] columns) {
        int lead = 0;
        for (int i = 0; i < rows.size() && mark == UNKNOWN && Math.abs(lead) < DECISIVE_LEAD; i++) {
            for (int column : columns) {
                lead += vote(rows.get(i), column);
            }
        }
        if (lead != 0) {
            mark = lead > 0 ? '.' : ',';
        }
    }

    /** The value of a cell, or NaN if it is no number. */
    double parse(Cells cells, int cell) {
        if (mark == UNKNOWN && hasMark(cells, cell) && Spelling.isNumber(cells, cell)) {
            int vote = vote(cells, cell);
            mark = vote > 0 ? '.' : vote < 0 ? ',' : customary(cells, cell);
        }
        double value = Spelling.plain(cells.chars(), cells.start(cell), cells.length(cell), mark);
        return Double.isNaN(value) ? parseDecorated(cells, cell) : value;
    }

    /** The value of a cell of a clock, which has no say in the file's mark. */
    double parseAside(Cells cells, int cell) {
        return Spelling.parse(cells, cell, mark != UNKNOWN ? mark : cells.contains(cell, '.') ? '.' : ',');
    }

    String name() {
        return mark == ',' ? "comma" : "point";
    }

    private double parseDecorated(Cells cells, int cell) {
        double value = Spelling.parse(cells, cell, mark);
        if (!groupingNoted
                && !Double.isNaN(value)
                && cells.contains(cell, mark == ',' ? '.' : ',')
                && vote(cells, cell) == 0) {
            noteReading(cells, cell, value);
        }
        return value;
    }

    /** Decides on 1.234 or 1,234, where the mark could also separate thousands. */
    private char customary(Cells cells, int cell) {
        char seen = cells.contains(cell, ',') ? ',' : '.';
        if (seen != (delimiter == ';' ? ',' : '.')) {
            throw input.error(
                    cells.line(),
                    Words.quote(cells.text(cell)) + " could be "
                            + CsvWriter.format(Spelling.parse(cells, cell, '.')) + " or "
                            + CsvWriter.format(Spelling.parse(cells, cell, ','))
                            + "; use `withDecimal('.')` or `withDecimal(',')`");
        }
        if (delimiter == ';' || delimiter == '\t') {
            noteReading(cells, cell, Spelling.parse(cells, cell, seen));
        }
        return seen;
    }

    private void noteReading(Cells cells, int cell, double value) {
        groupingNoted = true;
        notes.add("read " + Words.quote(cells.text(cell)) + " on line " + cells.line() + " as "
                + CsvWriter.format(value) + "; use `withDecimal` if that is wrong");
    }

    /** 1 if only a decimal point makes the cell a number, -1 if only a comma does, and otherwise 0. */
    private static int vote(Cells cells, int cell) {
        if (!hasMark(cells, cell)) {
            return 0;
        }
        char seen = cells.contains(cell, '.') ? '.' : ',';
        String text = cells.text(cell);
        if (text.length() - text.indexOf(seen) != ".000".length()
                && !Double.isNaN(Spelling.plain(cells.chars(), cells.start(cell), cells.length(cell), seen))) {
            return seen == '.' ? 1 : -1;
        }
        return Boolean.compare(
                Double.isNaN(Spelling.parse(cells, cell, ',')), Double.isNaN(Spelling.parse(cells, cell, '.')));
    }

    private static boolean hasMark(Cells cells, int cell) {
        return cells.contains(cell, '.') || cells.contains(cell, ',');
    }
}
