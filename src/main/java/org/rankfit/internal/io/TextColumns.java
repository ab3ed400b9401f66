package org.rankfit.internal.io;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.Preview.Kind;
import org.rankfit.internal.io.Preview.Line;

/** Names the columns of a text table, and tells those of numbers from labels, dates and text. */
final class TextColumns {
    static final String ROW_LABELS = "row labels";

    private static final Pattern DATE_NAME =
            Pattern.compile("(?i)(.*[ _.])?(date|datum|fecha|datetime)|date[ _.].*|day|when|yyyymmdd");

    /** 20240115, or a spreadsheet's count of days for 1982 to 2036. */
    private static final Pattern NUMERIC_DATE =
            Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])|[34]\\d{4}");

    /** Fewer rows than this count up by chance too often. */
    private static final int LEAST_INDEX_ROWS = 5;

    /** The names of the columns of numbers. */
    final List<String> names = new ArrayList<>();

    /** What each other column holds, by name. */
    final Map<String, String> leftOut = new LinkedHashMap<>();

    /** The cell of each other column, and the note that it was left out. */
    final List<Integer> otherCells = new ArrayList<>();

    final List<String> otherNotes = new ArrayList<>();

    /** The cell of each column of numbers. */
    final int[] cells;

    /** The cells that were empty throughout the sample and have no name, as after a delimiter that ends each line. */
    final int[] unused;

    /** The cells that a row must have: all but the unused ones at the end. */
    final int needed;

    private final List<Line> rows;
    private final ColumnCensus census;
    private final List<String> written;
    private final boolean whole;

    TextColumns(Preview sample, Layout layout, String prefix, List<String> notes) {
        this.rows = layout.rows();
        this.census = new ColumnCensus(rows, sample.width);
        this.written = writtenNames(layout.header(), sample);
        this.whole = sample.isWhole();
        BitSet numeric = new BitSet();
        BitSet empty = new BitSet();
        List<String> distinct = distinctNames(prefix, notes);
        for (int j = 0; j < sample.width; j++) {
            String content = content(j, layout.header() != null);
            if (written.get(j).isEmpty() && census.isEmpty(j)) {
                empty.set(j);
                if (!names.isEmpty() && j < census.used()) {
                    notes.add("left out column " + (j + 1) + ", which is empty");
                }
            } else if (content == null) {
                numeric.set(j);
                names.add(distinct.get(j));
            } else {
                leftOut.put(distinct.get(j), content);
                String column = written.get(j).isEmpty() ? String.valueOf(j + 1) : Words.quote(distinct.get(j));
                otherCells.add(j);
                otherNotes.add("left out column " + column + ", which holds " + content);
                notes.add(otherNotes.get(otherNotes.size() - 1));
            }
        }
        if (layout.header() == null
                && names.size() > 1
                && rows.size() >= LEAST_INDEX_ROWS
                && ColumnCensus.countsRows(rows)) {
            notes.add("took column 1 for data, though it counts the rows; delete it if it is an index");
        }
        this.cells = numeric.stream().toArray();
        this.unused = empty.stream().toArray();
        this.needed = empty.previousClearBit(sample.width - 1) + 1;
    }

    /** Whether a number spells a month or a day, as 192601 and 20240115 do. */
    static boolean isCompactDate(String text) {
        return text.matches("(1[89]|20)\\d\\d(0[1-9]|1[0-2])([0-3]\\d)?");
    }

    /** One form for accents, which macOS writes as separate characters. */
    static String normalize(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) > '~') {
                return Normalizer.normalize(name, Normalizer.Form.NFC);
            }
        }
        return name;
    }

    /** What a column holds, or null for numbers. */
    private @Nullable String content(int j, boolean hasHeader) {
        String name = written.get(j);
        if (hasHeader && ((j == 0 && name.isEmpty() && written.size() > 1) || name.startsWith("Unnamed: 0"))) {
            return ROW_LABELS;
        }
        if (census.isNumeric(j)) {
            boolean dates = DATE_NAME.matcher(name).matches()
                    && rows.stream()
                            .allMatch(row ->
                                    NUMERIC_DATE.matcher(row.cells.text(j)).matches());
            return dates ? "dates" : null;
        }
        for (Line row : rows) {
            if (census.hasWords(j) && row.kind(j) == Kind.WORD) {
                String example = row.cells.text(j);
                return Spelling.isDate(example) ? "dates or times" : "text such as " + Words.quote(example);
            }
        }
        return census.isEmpty(j) && whole && rows.size() > 1 ? "nothing" : null;
    }

    private List<String> writtenNames(@Nullable Cells header, Preview sample) {
        List<String> texts = new ArrayList<>();
        if (header != null && header.count() == sample.width - 1 && census.used() == sample.width) {
            texts.add("");
        }
        for (int j = 0; texts.size() < sample.width; j++) {
            String text = header == null ? "" : header.text(j);
            if (j == 0 && header != null && !sample.dialect.isAligned() && sample.dialect.isComment(header)) {
                text = text.replaceFirst("#+\\s*", "");
            }
            texts.add(normalize(FormulaGuard.restore(text)));
        }
        return texts;
    }

    /** A blank name becomes the prefix and the position, and a repeated one gets a count, as in a_2. */
    private List<String> distinctNames(String prefix, List<String> notes) {
        Set<String> taken = new HashSet<>(written);
        Map<String, Integer> counts = new HashMap<>();
        List<String> distinct = new ArrayList<>();
        List<String> renamed = new ArrayList<>();
        for (String text : written) {
            String base = text.isEmpty() ? prefix + (distinct.size() + 1) : text;
            String name = base;
            if (text.isEmpty() || counts.putIfAbsent(base, 1) != null) {
                while (!taken.add(name)) {
                    counts.put(base, counts.getOrDefault(base, 1) + 1);
                    name = base + "_" + counts.get(base);
                }
            }
            if (!text.isEmpty() && !name.equals(text)) {
                renamed.add(name);
            }
            distinct.add(name);
        }
        if (!renamed.isEmpty()) {
            notes.add("names repeat, so the later columns are called " + Words.list(renamed));
        }
        return distinct;
    }
}
