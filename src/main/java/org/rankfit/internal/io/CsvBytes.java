package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.foreign.Sheet;

/** A sheet as delimited text, with one line for each row, and numbers that read back exactly. */
final class CsvBytes extends ProducedBytes {
    private final Sheet sheet;
    private final char delimiter;
    private final char decimal;

    CsvBytes(Sheet sheet, char delimiter, char decimal) {
        this.sheet = sheet;
        this.delimiter = delimiter;
        this.decimal = decimal;
    }

    @Override
    byte @Nullable [] produce() throws IOException {
        List<Object> row = sheet.next();
        if (row == null) {
            return null;
        }
        StringBuilder line = new StringBuilder();
        for (int j = 0; j < row.size(); j++) {
            if (j > 0) {
                line.append(delimiter);
            }
            Object cell = row.get(j);
            line.append(
                    cell instanceof Double number
                            ? CsvWriter.format(number).replace('.', decimal)
                            : field(cell.toString()));
        }
        return line.append('\n').toString().getBytes(UTF_8);
    }

    @Override
    public void close() throws IOException {
        sheet.close();
    }

    private String field(String cell) {
        String text =
                cell.replace("\r\n", " ").replace('\n', ' ').replace('\r', ' ').replace('\0', ' ');
        boolean plain = text.indexOf(delimiter) < 0 && text.indexOf('"') < 0 && !text.startsWith("# ");
        return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
    }
}
