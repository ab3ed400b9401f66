package org.rankfit.internal.io;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.RowBlock;

/** Writes a table, from a matrix or as its rows come. */
public final class TableWriter {
    private static final Labels NO_LABELS = row -> List.of();
    /** Takes a table's rows. */
    public interface Sink {
        /** The block is free again on return. */
        void take(RowBlock block) throws IOException;
    }

    /** Gives a table's rows. */
    public interface Content {
        void writeTo(Sink sink) throws IOException;
    }

    /** The cells of text that come before a row's numbers. */
    public interface Labels {
        List<String> of(int row);
    }

    private TableWriter() {}

    /**
     * Writes a file atomically: NumPy's format for a name in .npy, which keeps no names, tabs for .tsv, and otherwise
     * CSV. A further .gz packs it. With no names there is no header.
     */
    public static void write(Path path, List<String> names, Dense values) throws IOException {
        AtomicFile.write(path, bytes(path, names, NO_LABELS, values.columns(), values.rows(), content(names, values)));
    }

    /** The same with labels, which the header names too. A .npy file holds the numbers alone. */
    public static void write(Path path, List<String> header, Labels labels, Dense values) throws IOException {
        AtomicFile.write(
                path, bytes(path, header, labels, values.columns(), values.rows(), content(List.of(), values)));
    }

    /** The same for rows that are still to come. Their number is -1 if it is not known. */
    public static void write(Path path, List<String> names, long rows, Content content) throws IOException {
        AtomicFile.writeBulk(path, bytes(path, names, NO_LABELS, names.size(), rows, content));
    }

    /** Writes CSV, and leaves the writer open. */
    public static void write(Writer out, List<String> names, Dense values) throws IOException {
        write(out, names, content(names, values));
    }

    /** The same with labels, which the header names too. */
    public static void write(Writer out, List<String> header, Labels labels, Dense values) throws IOException {
        new Text(new CsvWriter(out), header, labels).take(RowBlock.of(values));
    }

    /** The same for rows that are still to come. The header waits for the first block. */
    public static void write(Writer out, List<String> names, Content content) throws IOException {
        content.writeTo(new Text(new CsvWriter(out), names, NO_LABELS));
    }

    private static Content content(List<String> names, Dense values) {
        if (!names.isEmpty() && names.size() != values.columns()) {
            throw new IllegalArgumentException(
                    "names must hold " + values.columns() + " names, one a column, but holds " + names.size());
        }
        return sink -> sink.take(RowBlock.of(values));
    }

    private static AtomicFile.Content bytes(
            Path path, List<String> names, Labels labels, int columns, long rows, Content content) {
        String name = path.toString().toLowerCase(Locale.ROOT);
        boolean packed = name.endsWith(".gz");
        String inner = packed ? name.substring(0, name.length() - ".gz".length()) : name;
        char delimiter = inner.endsWith(".tsv") ? '\t' : ',';
        AtomicFile.Content plain = inner.endsWith(".npy")
                ? out -> NpyWriter.write(out, columns, rows, content)
                : AtomicFile.utf8(out -> content.writeTo(new Text(new CsvWriter(out, delimiter), names, labels)));
        return packed ? out -> pack(out, plain) : plain;
    }

    private static void pack(OutputStream out, AtomicFile.Content content) throws IOException {
        try (OutputStream packed = new GZIPOutputStream(out)) {
            content.writeTo(packed);
        }
    }

    private static final class Text implements Sink {
        private final CsvWriter csv;
        private final List<String> names;
        private final Labels labels;
        private boolean started;

        Text(CsvWriter csv, List<String> names, Labels labels) {
            this.labels = labels;
            this.csv = csv;
            this.names = names;
        }

        @Override
        public void take(RowBlock block) throws IOException {
            if (!started && !names.isEmpty()) {
                csv.header(names);
            }
            started = true;
            double[] row = new double[block.columns()];
            for (int i = 0; i < block.rows(); i++) {
                block.getRow(i, row, 0);
                for (String label : labels.of(i)) {
                    csv.label(label);
                }
                csv.row(row);
            }
        }
    }
}
