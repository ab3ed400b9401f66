package org.rankfit.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.rankfit.internal.base.Dense;

/** A whole table in memory. The components are as in {@link TableReader}; rows with missing values keep their NaN. */
public record WholeTable(List<String> names, boolean hasHeader, Dense values, List<String> notes) {
    public static WholeTable read(Path path, TableOptions options) throws IOException {
        try (TableReader reader = TableReader.open(path, options)) {
            return read(reader, reader.names());
        }
    }

    /** Reads the named columns of the remaining rows. */
    public static WholeTable read(TableReader reader, List<String> columns) throws IOException {
        List<String> names = reader.select(columns);
        double[] row = new double[names.size()];
        RowBuffer rows = new RowBuffer(reader.source(), row.length);
        while (reader.next(row)) {
            rows.add(row);
        }
        return new WholeTable(names, reader.hasHeader(), rows.toDense(), reader.notes());
    }
}
