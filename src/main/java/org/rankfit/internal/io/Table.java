package org.rankfit.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;

/** A whole table in memory. The components are as in {@link TableReader}; rows with missing values keep their NaN. */
public record Table(List<String> names, boolean hasHeader, Dense values, List<String> notes) {
    public static Table read(Path path, TableOptions options) throws IOException {
        try (TableReader reader = TableReader.open(path, options)) {
            return read(reader, reader.names());
        }
    }

    /** Reads the named columns of the remaining rows. */
    public static Table read(TableReader reader, List<String> columns) throws IOException {
        List<String> names = reader.select(columns);
        double[] row = new double[names.size()];
        double[] values = new double[0];
        int rows = 0;
        for (; reader.next(row); rows++) {
            if (values.length - rows * row.length < row.length) {
                values = Arrays.copyOf(values, Checks.elements(reader.source(), rows + rows / 2 + 1L, row.length));
            }
            System.arraycopy(row, 0, values, rows * row.length, row.length);
        }
        Dense matrix = new Dense(rows, row.length, Arrays.copyOf(values, rows * row.length));
        return new Table(names, reader.hasHeader(), matrix, reader.notes());
    }
}
