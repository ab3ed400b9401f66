package org.rankfit.internal.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.RowBuffer;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.TableReader;

/** A table in memory, with what was left out or assumed in making it. */
public record NamedRows(List<String> names, Matrix values, List<String> notes) {
    public static NamedRows of(List<String> names, RowBuffer rows, List<String> notes) {
        Dense dense = rows.toDense();
        return new NamedRows(names, Matrix.ofRowMajor(dense.rows(), dense.columns(), dense.values()), notes);
    }

    /** Reads a file's complete rows. */
    public static NamedRows read(Path path, TableOptions options) throws IOException {
        Notes notes = new Notes();
        try (TableReader reader = TableReader.open(path, options)) {
            RowBuffer rows = new RowBuffer(reader.source(), reader.width());
            double[] row = new double[reader.width()];
            while (reader.next(row)) {
                if (notes.keeps(List.of(reader))) {
                    rows.add(row);
                }
            }
            notes.addFrom(reader);
            notes.requireRowsLeft();
            return of(reader.names(), rows, notes.sentences("dropped"));
        }
    }
}
