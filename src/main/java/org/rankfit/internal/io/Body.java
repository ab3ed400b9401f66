package org.rankfit.internal.io;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.Preview.Line;

/**
 * The records below the header, without comments, spacing and a footer.
 *
 * <p>An empty line between the values of a single column is a missing value. A row of bare delimiters is how a
 * spreadsheet writes spacing but also how pandas writes a row of NaN: it is skipped with a note, unless missing values
 * are dropped anyway. Then it is delivered, which keeps files aligned and breaks a trajectory.
 */
final class Body {
    private static final Set<String> TOTALS = Set.of("total", "totals", "total:", "grand total");

    private final FirstTable records;
    private final Dialect dialect;
    private final long firstLine;
    private final int width;
    private final boolean labelled;
    private final boolean dropMissing;
    private final boolean doubleSpaced;
    private final List<String> notes;
    private final Cells gap = new Cells();
    private @Nullable Cells ahead;
    private long gaps;
    private long gapLine;
    private boolean gapNoted;
    private boolean commentNoted;
    private boolean totalSeen;

    /** With {@code labelled}, the first cell of a row is not a number. */
    Body(TextInput input, Preview sample, Layout layout, boolean labelled, boolean dropMissing, List<String> notes) {
        this.records = new FirstTable(new Records(input, input, sample.dialect), sample.dialect, input.missing());
        this.dialect = sample.dialect;
        this.firstLine = layout.firstLine();
        this.width = sample.width;
        this.labelled = labelled;
        this.dropMissing = dropMissing;
        this.notes = notes;
        List<Line> rows = layout.rows();
        this.doubleSpaced = rows.size() > 2 && rows.stream().skip(1).allMatch(row -> row.afterGap);
    }

    /** The next record, which is blank for a row of missing values, or null at the end. */
    @Nullable
    Cells next() throws IOException {
        if (ahead == null) {
            ahead = advance();
        }
        if (ahead == null) {
            return null;
        }
        if (isFooter(ahead)) {
            return unlessLast(ahead.copy(0));
        }
        if (gaps > 0 && (width == 1 || dropMissing)) {
            gaps--;
            gap.clear(gapLine++);
            return gap;
        }
        if (gaps > 0 && !gapNoted) {
            gapNoted = true;
            notes.add("skipped empty rows, the first on line " + gapLine
                    + "; `withDropMissing` counts them as missing samples");
        }
        gaps = 0;
        Cells cells = ahead;
        ahead = null;
        return cells;
    }

    /** Reads on to a record with content, and counts the gaps before it. */
    private @Nullable Cells advance() throws IOException {
        long empty = 0;
        for (Cells cells = records.next(); cells != null; cells = records.next()) {
            if (cells.line() < firstLine) {
                continue;
            }
            if (dialect.isComment(cells)) {
                if (!commentNoted) {
                    commentNoted = true;
                    notes.add("skipped comments among the rows, the first on line " + cells.line());
                }
            } else if (!cells.isBlank() || (width == 1 && cells.isQuoted(0))) {
                gaps += width == 1 && doubleSpaced ? empty / 2 : empty;
                return cells;
            } else if (width == 1 || cells.count() > 1) {
                gapLine = empty++ == 0 ? cells.line() : gapLine;
            }
        }
        String ending = records.ending();
        if (ending != null && !notes.contains(ending)) {
            notes.add(ending);
        }
        return null;
    }

    private boolean isFooter(Cells cells) {
        return isRemark(cells)
                || (labelled
                        && !totalSeen
                        && cells.length(0) <= "grand total".length()
                        && TOTALS.contains(cells.text(0).toLowerCase(Locale.ROOT)));
    }

    /** Text alone on its line, which could not be read as a row. */
    private boolean isRemark(Cells cells) {
        return width > 1
                && cells.used() == 1
                && (cells.count() == 1 || !labelled)
                && Character.isLetter(cells.chars()[0])
                && cells.contains(0, ' ');
    }

    /** Drops a remark or total if only remarks follow it. Otherwise it is a row like any other. */
    private @Nullable Cells unlessLast(Cells footer) throws IOException {
        totalSeen = true;
        Cells remark = null;
        for (ahead = advance(); ahead != null && isRemark(ahead); ahead = advance()) {
            remark = remark == null ? ahead.copy(0) : remark;
        }
        if (ahead == null) {
            notes.add("skipped the footer from line " + footer.line() + " (" + Words.quote(footer.text(0)) + ")");
            return null;
        }
        return remark == null || isRemark(footer) ? footer : remark;
    }
}
