package org.rankfit.internal.io;

import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.internal.io.Preview.Kind;
import org.rankfit.internal.io.Preview.Line;

/** Judges a first row of numbers, which may be names: pandas' 0, 1, 2, years, or the wavelengths of a spectrum. */
final class NumericHeader {
    /** Fewer values than this rise or fall in a row by chance too often. */
    private static final int LONG_RUN = 4;

    private final TextInput input;
    private final ColumnCensus census;
    private final Line first;
    private final List<Line> below;
    private final int[] columns;
    private final List<String> notes;

    NumericHeader(TextInput input, ColumnCensus census, List<Line> lines, List<String> notes) {
        this.input = input;
        this.census = census;
        this.first = lines.get(0);
        this.below = lines.subList(1, lines.size());
        this.columns =
                IntStream.range(0, census.width()).filter(census::isNumeric).toArray();
        this.notes = notes;
    }

    /** Whether the row is names. Refuses one that could well be either. */
    boolean isNames() {
        if (below.isEmpty() || columns.length == 0 || first.cells.count() != census.width()) {
            return false;
        }
        long line = first.cells.line();
        boolean fromZero = IntStream.range(0, columns.length)
                .allMatch(k -> first.cells.text(columns[k]).equals(String.valueOf(k)));
        if (isAboveLabels() || (fromZero && columns.length > 2 && isWholeAboveFractions())) {
            notes.add("took the numbers on line " + line + " for names; use `withHeader(false)` if they are data");
            return true;
        }
        if (fromZero ? columns.length >= LONG_RUN || isWholeAboveFractions() : isAxis()) {
            throw input.error(
                    line,
                    "the numbers on this line could be names, as pandas or a spectrometer writes them;"
                            + " use `withHeader(true)` if they are, or `withHeader(false)` if they are data");
        }
        if (fromZero) {
            notes.add("took line " + line
                    + " for data, though pandas names columns so; use `withHeader(true)` if it is names");
        }
        return false;
    }

    /** An empty corner above row labels, or a word above dates. */
    private boolean isAboveLabels() {
        String label = below.get(0).cells.text(0);
        if (first.kind(0) == Kind.EMPTY) {
            return census.hasLabels(below) && (census.hasWords(0) || label.equals("0"));
        }
        return first.kind(0) == Kind.WORD && !Spelling.isDate(first.cells.text(0)) && Spelling.isDate(label);
    }

    /** A steady rise or fall that is unlike the rows below: in whole numbers, or far larger. */
    private boolean isAxis() {
        if (columns.length < 2 || below.size() < 2) {
            return false;
        }
        double direction = 0;
        for (int k = 1; k < columns.length; k++) {
            direction += Math.signum(size(first, columns[k]) - size(first, columns[k - 1]));
        }
        if (Math.abs(direction) != columns.length - 1) {
            return false;
        }
        boolean towers = IntStream.of(columns)
                .allMatch(j -> below.stream().noneMatch(row -> 10 * size(row, j) >= size(first, j)));
        boolean longRun = columns.length >= LONG_RUN;
        return (towers && (longRun || census.hasWords(0))) || (longRun && below.size() > 2 && isWholeAboveFractions());
    }

    private boolean isWholeAboveFractions() {
        return IntStream.of(columns).noneMatch(j -> hasFraction(first, j))
                && IntStream.of(columns)
                        .anyMatch(j -> 10
                                        * below.stream()
                                                .filter(row -> hasFraction(row, j))
                                                .count()
                                >= 9L * below.size());
    }

    private static boolean hasFraction(Line line, int j) {
        return line.cells.contains(j, '.') || line.cells.contains(j, ',');
    }

    /** Roughly, as the file's decimal mark is not known yet. */
    private static double size(Line line, int j) {
        return Math.abs(Spelling.parse(line.cells, j, line.cells.contains(j, '.') ? '.' : ','));
    }
}
