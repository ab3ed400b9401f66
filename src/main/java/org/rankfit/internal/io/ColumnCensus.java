package org.rankfit.internal.io;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.internal.io.Preview.Kind;
import org.rankfit.internal.io.Preview.Line;

/** Counts the kinds of cell in each column of some lines. */
final class ColumnCensus {
    /** A column is numbers with stray words, which is an error, until it has this many words for each number. */
    private static final int MAX_WORDS_PER_NUMBER = 3;

    private final int[] numbers;
    private final int[] quotedNumbers;
    private final int[] words;
    private final int[] missing;
    private final BitSet withPoint = new BitSet();
    private int used;

    ColumnCensus(List<Line> lines, int width) {
        numbers = new int[width];
        quotedNumbers = new int[width];
        words = new int[width];
        missing = new int[width];
        for (Line line : lines) {
            if (line.cells.count() == width) {
                add(line);
            }
        }
    }

    boolean isNumeric(int column) {
        return numbers[column] > 0 && words[column] <= MAX_WORDS_PER_NUMBER * numbers[column];
    }

    boolean hasWords(int column) {
        return words[column] > 0;
    }

    boolean isEmpty(int column) {
        return numbers[column] + words[column] + missing[column] == 0;
    }

    /** Whether the first cells of these rows are text, quoted, or a count from 0 or 1. */
    boolean hasLabels(List<Line> rows) {
        return !isNumeric(0) || rows.stream().allMatch(row -> row.cells.isQuoted(0)) || countsRows(rows);
    }

    int width() {
        return numbers.length;
    }

    /** The width without the empty columns at the end. */
    int used() {
        return used;
    }

    int numericColumns() {
        int count = 0;
        for (int j = 0; j < numbers.length; j++) {
            count += isNumeric(j) ? 1 : 0;
        }
        return count;
    }

    /** How many numbers a line has in the columns of numbers. */
    int numbers(Line line) {
        return count(line, Kind.NUMBER);
    }

    /** How many words a line has in the columns of numbers. */
    int words(Line line) {
        return count(line, Kind.WORD);
    }

    /** Whether the first cells of these rows count from 0 or 1. */
    static boolean countsRows(List<Line> rows) {
        int first = rows.get(0).cells.text(0).equals("0") ? 0 : 1;
        return IntStream.range(0, rows.size())
                .allMatch(i -> rows.get(i).cells.text(0).equals(String.valueOf(first + i)));
    }

    private int count(Line line, Kind kind) {
        int count = 0;
        for (int j = 0; j < Math.min(numbers.length, line.cells.count()); j++) {
            count += isNumeric(j) && (isQuotedName(line, j) ? Kind.WORD : line.kind(j)) == kind ? 1 : 0;
        }
        return count;
    }

    /** Quotes make "850" or "NA" a name where the numbers below have none, unless a comma is their reason. */
    private boolean isQuotedName(Line line, int j) {
        int own = line.kind(j) == Kind.NUMBER ? 1 : 0;
        return line.cells.isQuoted(j)
                && line.kind(j) != Kind.EMPTY
                && !(line.cells.contains(j, ',') && isSpeltLikeColumn(line, j))
                && quotedNumbers[j] == own
                && numbers[j] > own;
    }

    private boolean isSpeltLikeColumn(Line line, int j) {
        return !withPoint.get(j) || !Double.isNaN(Spelling.parse(line.cells, j, '.'));
    }

    private void add(Line line) {
        used = Math.max(used, line.cells.used());
        for (int j = 0; j < numbers.length; j++) {
            Kind kind = line.kind(j);
            numbers[j] += kind == Kind.NUMBER ? 1 : 0;
            quotedNumbers[j] += kind == Kind.NUMBER && line.cells.isQuoted(j) ? 1 : 0;
            if (kind == Kind.NUMBER && !line.cells.isQuoted(j) && line.cells.contains(j, '.')) {
                withPoint.set(j);
            }
            words[j] += kind == Kind.WORD ? 1 : 0;
            missing[j] += kind == Kind.MISSING ? 1 : 0;
        }
    }
}
