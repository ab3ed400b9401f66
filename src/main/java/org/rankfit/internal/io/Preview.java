package org.rankfit.internal.io;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The first records of a file as one dialect splits them, with the kind of each cell. */
final class Preview {
    static final int MAX_LINES = 1_000;

    private static final int MAX_CELLS = 20_000;
    private static final int MIN_NUMERIC_LINES = 4;

    enum Kind {
        EMPTY,
        MISSING,
        NUMBER,
        WORD
    }

    /** A record that is neither blank nor a comment. {@code afterGap} says that such a line stands above it. */
    static final class Line {
        final Cells cells;
        final boolean afterGap;
        private final Kind[] kinds;

        Line(Cells cells, boolean afterGap, MissingCodes missing) {
            this.cells = cells;
            this.afterGap = afterGap;
            this.kinds = new Kind[cells.count()];
            Arrays.setAll(kinds, cell -> classify(cell, missing));
        }

        Kind kind(int cell) {
            return cell < kinds.length ? kinds[cell] : Kind.EMPTY;
        }

        int count(Kind kind) {
            int count = 0;
            for (Kind each : kinds) {
                count += each == kind ? 1 : 0;
            }
            return count;
        }

        private Kind classify(int cell, MissingCodes missing) {
            if (cells.length(cell) == 0) {
                return Kind.EMPTY;
            }
            if (Spelling.isNumber(cells, cell)) {
                return Kind.NUMBER;
            }
            return missing.matches(cells.text(cell)) ? Kind.MISSING : Kind.WORD;
        }
    }

    final Dialect dialect;
    final List<Line> lines = new ArrayList<>();
    final List<Cells> comments = new ArrayList<>();

    /** The number of cells in the lines that hold the most numbers. */
    final int width;

    private boolean whole;
    private @Nullable IllegalArgumentException failure;

    Preview(TextInput input, String text, char delimiter) throws IOException {
        this.dialect = Dialect.of(delimiter, text);
        try {
            whole = collect(
                    new FirstTable(new Records(input, new StringReader(text), dialect), dialect, input.missing()),
                    input);
        } catch (IllegalArgumentException e) {
            // The dialect may be the wrong one. If it is the right one, reading the rows meets this again.
            failure = e;
        }
        this.width = commonWidth();
    }

    /** Whether these are all the lines of the file. */
    boolean isWhole() {
        return whole;
    }

    /** What ended the sample early, if anything did. */
    @Nullable
    IllegalArgumentException failure() {
        return failure;
    }

    private boolean collect(FirstTable records, TextInput input) throws IOException {
        int cellCount = 0;
        int numericLines = 0;
        boolean gap = false;
        for (Cells cells = records.next(); cells != null; cells = records.next()) {
            if (lines.size() == MAX_LINES || (cellCount > MAX_CELLS && numericLines >= MIN_NUMERIC_LINES)) {
                return false;
            }
            boolean comment = dialect.isComment(cells);
            if (comment) {
                comments.add(cells.copy(0));
            } else if (!cells.isBlank()) {
                Line line = new Line(cells.copy(0), gap, input.missing());
                lines.add(line);
                cellCount += cells.count();
                numericLines += line.count(Kind.NUMBER) > 0 ? 1 : 0;
            }
            gap = comment || cells.isBlank();
        }
        return input.isSampleWhole() || records.ending() != null;
    }

    private int commonWidth() {
        Map<Integer, Integer> weights = new HashMap<>();
        int common = 0;
        int most = 0;
        for (Line line : lines) {
            int weight = weights.getOrDefault(line.cells.count(), 0) + 1 + 10 * line.count(Kind.NUMBER);
            weights.put(line.cells.count(), weight);
            if (weight > most) {
                most = weight;
                common = line.cells.count();
            }
        }
        return common;
    }
}
