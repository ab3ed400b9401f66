package org.rankfit.internal.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.rankfit.internal.base.Words;

/** One column of an open table, whatever it holds: its first cells, and its cell in the row that was read last. */
public final class Column {
    private final RowSource rows;
    private final MissingCodes missing;
    private final int index;
    private final String name;

    Column(RowSource rows, MissingCodes missing, int index, String name) {
        this.rows = rows;
        this.missing = missing;
        this.index = index;
        this.name = name;
    }

    int index() {
        return index;
    }

    public String name() {
        return name;
    }

    /** Where it stands in the file, from 0. */
    public int position() {
        return rows.position(index);
    }

    /** Whether it is one of {@link TableReader#names}. */
    public boolean isNumeric() {
        return index < rows.names().size();
    }

    /** Whether it is the unnamed index that pandas and R write. */
    public boolean isRowLabels() {
        return TextColumns.ROW_LABELS.equals(rows.leftOut().get(name));
    }

    /** The cells of the first rows that are not missing. Ask before reading. */
    public List<String> headText() {
        try {
            return rows.headText(index).stream()
                    .filter(text -> !missing.matchesLevel(text))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether nine in ten of the first rows have a value here. */
    public boolean isMostlyFilled() {
        try {
            return 10 * headText().size() >= 9 * rows.headText(index).size();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether the cell is missing. */
    public boolean isMissing() {
        return missing.matchesLevel(text());
    }

    /** The numbers among the cells of the first rows. Ask before reading. */
    public double[] head() {
        try {
            return rows.head(index);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String text() {
        return rows.text(index);
    }

    /** NaN if the cell is no number. */
    public double number() {
        return rows.number(index);
    }

    /** The place of the cell, for a message. */
    public String locate() {
        return rows.locate(index);
    }

    /** Says that the column has a use, which withdraws the note that it was left out. */
    public Column use() {
        rows.use(index);
        return this;
    }

    /** Makes this the clock: a row with other words than a time in it is no sample, and is skipped with a note. */
    public void skipRowsWithoutTime() {
        rows.skipRowsWithoutTime(index);
    }

    /** The name in quotes, or the position where the file gives none. */
    public String inWords() {
        return isRowLabels() ? "column " + (position() + 1) : Words.quote(name);
    }
}
