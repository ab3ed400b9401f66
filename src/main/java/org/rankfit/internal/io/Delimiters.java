package org.rankfit.internal.io;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.Preview.Kind;
import org.rankfit.internal.io.Preview.Line;

/** Finds the delimiter: the one that puts most of the sample's digits into numbers, and splits the header alike. */
final class Delimiters {
    /** In order of preference at a tie: a comma is the likeliest to be something else. */
    private static final char[] CANDIDATES = {'\t', ';', '|', ','};

    private static final double HEADER_WEIGHT = 0.5;
    private static final int SCORED_LINES = 20;
    private static final int SCORED_CELLS = 500;

    private Delimiters() {}

    static Preview choose(TextInput input, TableOptions options, List<String> notes) throws IOException {
        String text = input.sample();
        Character given = options.delimiter() != null ? options.delimiter() : input.declaredDelimiter();
        if (given != null) {
            return new Preview(input, text, given);
        }
        Preview best = bestMarked(input, text);
        if ((best == null || !isHeaded(best) || best.dialect.delimiter() == '\t')
                && (text.contains(" ") || text.contains("\t"))) {
            Preview aligned = new Preview(input, text, Dialect.ALIGNED);
            best = beats(aligned, best) ? aligned : best;
        }
        if (best != null && (best.lines.isEmpty() || best.width > 2 || isHeaded(best))) {
            return best;
        }
        Preview single = new Preview(input, text, Dialect.NONE);
        if (best == null) {
            return single;
        }
        boolean oneColumn = isOneColumn(single, best, options);
        boolean couldBeOne =
                best.dialect.delimiter() == ',' && single.lines.stream().allMatch(line -> line.kind(0) == Kind.NUMBER);
        if (options.decimal() == null && !single.lines.isEmpty() && (oneColumn || couldBeOne)) {
            String example =
                    Words.quote(single.lines.get(single.lines.size() - 1).cells.text(0));
            notes.add("read lines such as " + example
                    + (oneColumn
                            ? " as one value; use `withDelimiter` if they hold two"
                            : " as two values; use `withDecimal(',')` if they hold one"));
        }
        return oneColumn ? single : best;
    }

    private static @Nullable Preview bestMarked(TextInput input, String text) throws IOException {
        Preview best = null;
        Preview failed = null;
        for (char delimiter : CANDIDATES) {
            if (text.indexOf(delimiter) >= 0) {
                Preview sample = new Preview(input, text, delimiter);
                if (sample.width > 1 && (best == null || score(sample) > score(best))) {
                    best = sample;
                } else if (sample.lines.isEmpty() && sample.failure() != null) {
                    failed = sample;
                }
            }
        }
        return best != null ? best : failed;
    }

    /** Spaces also occur within labels and dates, so they need more than the digits on their side. */
    private static boolean beats(Preview aligned, @Nullable Preview marked) {
        if (aligned.width < 2 || numericShare(aligned) == 0) {
            return false;
        }
        if (marked == null || (numericShare(marked) == 0 && !isHeaded(marked))) {
            return true;
        }
        return ((isHeaded(aligned) && !isHeaded(marked)) || lateWords(aligned) < lateWords(marked))
                && numericShare(aligned) > numericShare(marked);
    }

    /** The words in the later half of the last lines, which is past any title. */
    private static int lateWords(Preview sample) {
        List<Line> tail = tail(sample);
        return tail.stream()
                .skip(tail.size() / 2)
                .mapToInt(line -> line.count(Kind.WORD))
                .sum();
    }

    /** Whether lines such as "1,5" or "1 234" are one number each, though a delimiter would split them. */
    private static boolean isOneColumn(Preview single, Preview split, TableOptions options) {
        List<Line> tail = tail(single);
        long numbers = tail.stream().filter(line -> line.kind(0) == Kind.NUMBER).count();
        if (numbers == 0 || numericShare(single) < numericShare(split) / 2 || numbers * 2 < tail.size()) {
            return false;
        }
        if (split.dialect.delimiter() == ',' && options.decimal() != null && options.decimal() == ',') {
            return true;
        }
        Pattern noPair = Pattern.compile("-0[, ].*|.*[, ]0\\d.*");
        for (int i = 0; i + 1 < single.lines.size(); i++) {
            Line line = single.lines.get(i);
            boolean named = line.kind(0) == Kind.WORD
                    && !single.lines.get(i + 1).afterGap
                    && single.lines.get(i + 1).kind(0) == Kind.NUMBER;
            if (named && !line.cells.contains(0, split.dialect.delimiter())) {
                return true;
            }
        }
        return tail.stream()
                .anyMatch(line -> line.kind(0) == Kind.NUMBER
                        && noPair.matcher(line.cells.text(0)).matches());
    }

    private static double score(Preview sample) {
        double share = numericShare(sample);
        return share + (share > 0 && isHeaded(sample) ? HEADER_WEIGHT : 0);
    }

    /** Whether a line of names stands directly above the rows, and is as wide. */
    private static boolean isHeaded(Preview sample) {
        for (int i = 0; i + 1 < sample.lines.size(); i++) {
            Line line = sample.lines.get(i);
            Line next = sample.lines.get(i + 1);
            if (line.cells.count() == sample.width) {
                // A quote within a cell shows that the split went through a quoted field.
                if (line.count(Kind.NUMBER) > 0 || line.cells.contains(0, '"')) {
                    return false;
                }
                if (line.count(Kind.WORD) > 0 && !next.afterGap && next.cells.count() == sample.width) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The share of the digits in the last lines that belong to numbers, in rows of the common width. */
    private static double numericShare(Preview sample) {
        int digits = 0;
        int inNumbers = 0;
        for (Line line : tail(sample)) {
            for (int j = 0; j < Math.min(line.cells.count(), SCORED_CELLS); j++) {
                int count = 0;
                for (int i = line.cells.start(j); i < line.cells.start(j + 1); i++) {
                    count += Character.isDigit(line.cells.chars()[i]) ? 1 : 0;
                }
                digits += count;
                inNumbers += line.kind(j) == Kind.NUMBER && line.cells.count() == sample.width ? count : 0;
            }
        }
        return digits == 0 ? 0 : (double) inNumbers / digits;
    }

    private static List<Line> tail(Preview sample) {
        return sample.lines.subList(Math.max(0, sample.lines.size() - SCORED_LINES), sample.lines.size());
    }
}
