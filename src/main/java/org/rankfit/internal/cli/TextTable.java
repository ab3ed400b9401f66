package org.rankfit.internal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.rankfit.internal.base.Digits;

/** Aligned columns for a person to read. A column of numbers is set to the right. */
final class TextTable {
    private static final Pattern NUMERIC = Pattern.compile("-?|-?[0-9][0-9.e+-]*%?|-?inf");

    private final List<List<String>> rows = new ArrayList<>();
    private final int headerRows;

    /** With no names, the table has no header and is set to the left. */
    TextTable(String... names) {
        headerRows = names.length == 0 ? 0 : 1;
        if (headerRows > 0) {
            rows.add(List.of(names));
        }
    }

    /** Adds a row. A Double is written by {@link Digits#number}, and anything else as it prints. */
    TextTable row(Object... cells) {
        List<String> row = new ArrayList<>();
        for (Object cell : cells) {
            row.add(cell instanceof Double value ? Digits.number(value) : cell.toString());
        }
        rows.add(row);
        return this;
    }

    void print(Terminal terminal) throws IOException {
        int columns = rows.stream().mapToInt(List::size).max().orElse(0);
        String[] lines = new String[rows.size()];
        Arrays.fill(lines, "");
        for (int j = 0; j < columns; j++) {
            List<String> cells = column(j);
            int width = cells.stream().mapToInt(String::length).max().orElse(0);
            boolean right = headerRows > 0 && cells.stream().skip(headerRows).allMatch(NUMERIC.asMatchPredicate());
            for (int i = 0; i < lines.length; i++) {
                String padding = " ".repeat(width - cells.get(i).length());
                lines[i] += (right ? padding + cells.get(i) : cells.get(i) + padding) + "  ";
            }
        }
        for (String line : lines) {
            terminal.println(line.stripTrailing());
        }
    }

    private List<String> column(int j) {
        return rows.stream().map(row -> j < row.size() ? row.get(j) : "").toList();
    }
}
