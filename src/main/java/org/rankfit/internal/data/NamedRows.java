package org.rankfit.internal.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.RowBuffer;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.TableReader;

/**
 * A table in memory.
 *
 * @param notes what was left out or assumed in making it
 * @param labels the columns of text before the numbers, in order
 */
public record NamedRows(List<String> names, Matrix values, List<String> notes, Map<String, List<String>> labels) {
    public NamedRows(List<String> names, Matrix values, List<String> notes) {
        this(names, values, notes, Map.of());
    }

    /** With a list of labels for each row, under these names. */
    NamedRows withLabels(List<String> header, List<List<String>> rows) {
        Map<String, List<String>> columns = new LinkedHashMap<>();
        for (String name : header) {
            int j = columns.size();
            columns.put(name, rows.stream().map(row -> row.get(j)).toList());
        }
        return new NamedRows(names, values, notes, Collections.unmodifiableMap(columns));
    }

    public static NamedRows of(List<String> names, RowBuffer rows, List<String> notes) {
        Dense dense = rows.toDense();
        return new NamedRows(names, Matrix.ofRowMajor(dense.rows(), dense.columns(), dense.values()), notes);
    }

    /** Reads a file's complete rows as they stand, without its clock and id, and with indicators for its categories. */
    public static NamedRows read(Path path, TableOptions options) throws IOException {
        Notes notes = new Notes();
        try (TableReader reader = TableReader.open(path, options)) {
            FileRows file = new FileRows(reader, true);
            FileRows.requireCategories(List.of(file));
            List<String> names = file.others(List.of(), true);
            Levels levels = new Levels(names, file.categorical());
            levels.listenTo(reader);
            file.select(names, "the columns");
            file.skipRowsWithoutTime();
            RowBuffer rows = new RowBuffer(reader.source(), reader.width());
            double[] row = file.newRow();
            while (file.next(row)) {
                if (notes.keeps(List.of(reader))) {
                    levels.keep(row, 0);
                    rows.add(row);
                }
            }
            notes.addFrom(reader);
            notes.requireRowsLeft();
            file.finish(notes);
            levels.settle(notes, reader);
            RowBuffer table = levels.isEmpty() ? rows : expanded(rows.toDense(), levels, reader.source());
            return of(levels.names(), table, notes.sentences("dropped"));
        }
    }

    private static RowBuffer expanded(Dense coded, Levels levels, String source) {
        double[] row = new double[levels.names().size()];
        RowBuffer rows = new RowBuffer(source, row.length);
        for (int i = 0; i < coded.rows(); i++) {
            levels.expand(coded.row(i), 0, row);
            rows.add(row);
        }
        return rows;
    }
}
