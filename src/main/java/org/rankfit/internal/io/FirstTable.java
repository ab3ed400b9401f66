package org.rankfit.internal.io;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.io.Preview.Kind;
import org.rankfit.internal.io.Preview.Line;

/** The records of a file up to a second table or a closing Markdown fence, without the rules that frame a table. */
final class FirstTable {
    /** So many rows that look like a table's, or so many with any number, are no block of settings. */
    private static final int LEAST_CLEAR_ROWS = 3;

    private static final int LEAST_ROWS = 30;

    /** How many lines of titles and names a second table may have. */
    private static final int MAX_HEADING = 20;

    private static final Pattern RULE = Pattern.compile("[-:=+| ]*(?:---|===|:-|-:)[-:=+| ]*");

    private final Records records;
    private final Dialect dialect;
    private final MissingCodes missing;
    private final Deque<Cells> ahead = new ArrayDeque<>();
    private int width;
    private int rows;
    private int clearRows;
    private boolean afterGap;
    private boolean unspaced;
    private @Nullable String ending;

    FirstTable(Records records, Dialect dialect, MissingCodes missing) {
        this.records = records;
        this.dialect = dialect;
        this.missing = missing;
    }

    /** The next record, which the one after it may overwrite, or null at the end. */
    @Nullable
    Cells next() throws IOException {
        while (ending == null) {
            boolean examined = !ahead.isEmpty();
            Cells cells = examined ? ahead.remove() : records.next();
            if (cells == null) {
                return null;
            }
            if (cells.isBlank() || dialect.isComment(cells)) {
                afterGap = true;
                return cells;
            }
            if (isFence(cells) && rows > 0) {
                ending = "stopped at the Markdown fence on line " + cells.line();
            } else if (!isFence(cells) && !(rows == 0 && isRule(cells))) {
                boolean mayEnd = !examined && isEstablished() && (afterGap || cells.used() < Math.min(2, width));
                if (mayEnd && !hasOnlyValues(cells)) {
                    lookForSecondTable(cells);
                } else {
                    count(cells);
                    return cells;
                }
            }
        }
        return null;
    }

    /** A note on why the table ended before the file did, or null. */
    @Nullable
    String ending() {
        return ending;
    }

    private boolean isEstablished() {
        return rows >= LEAST_ROWS || clearRows >= LEAST_CLEAR_ROWS;
    }

    private void count(Cells cells) {
        if (!isEstablished()) {
            Line line = new Line(cells, afterGap, missing);
            int numbers = line.count(Kind.NUMBER);
            if (numbers == 0 || cells.count() != width) {
                rows = 0;
                clearRows = 0;
            }
            width = cells.count();
            if (numbers > 0) {
                rows++;
                clearRows += numbers > 1 || line.count(Kind.WORD) == 0 || Spelling.isDate(cells.text(0)) ? 1 : 0;
            }
        }
        unspaced |= !afterGap && rows > 1;
        afterGap = false;
    }

    /** Ends the table if titles and names follow, and then numbers. Otherwise what was read is handed on. */
    private void lookForSecondTable(Cells first) throws IOException {
        long start = first.line();
        long names = 0;
        for (Cells cells = first; cells != null; cells = ahead.size() < MAX_HEADING ? records.next() : null) {
            ahead.add(cells.copy(0));
            if (cells.isBlank() || dialect.isComment(cells)) {
                continue;
            }
            Line line = new Line(cells, false, missing);
            int words = line.count(Kind.WORD);
            int numbers = line.count(Kind.NUMBER);
            boolean title = dialect.isAligned() && names == 0 && words > numbers && cells.count() != width;
            if (numbers > 0 && !title) {
                if (names > 0) {
                    ending = "stopped at line " + start + ", where a second table begins; `withSkipRows(" + (names - 1)
                            + ")` reads that one";
                }
                return;
            }
            boolean heading = words > 1 || (words == 1 && (cells.used() > 1 || width == 1));
            if (heading && line.count(Kind.MISSING) == 0 && !Spelling.isDate(cells.text(0)) && isApart(cells, start)) {
                names = cells.line();
            }
        }
    }

    /** Where every row follows an empty line, only a title sets a table apart. */
    private boolean isApart(Cells names, long start) {
        return unspaced || names.line() > start;
    }

    private boolean hasOnlyValues(Cells cells) {
        return cells.count() == width
                && cells.used() == width
                && Spelling.isNumber(cells, width - 1)
                && (width == 1 || !dialect.isAligned() || Spelling.isNumber(cells, 1));
    }

    private static boolean isFence(Cells cells) {
        char first = cells.chars()[cells.start(0)];
        return (first == '`' || first == '~')
                && cells.used() <= 2
                && cells.text(0).matches("(```|~~~).*");
    }

    private static boolean isRule(Cells cells) {
        return IntStream.range(0, cells.count())
                .allMatch(
                        j -> cells.length(j) == 0 || RULE.matcher(cells.text(j)).matches());
    }
}
