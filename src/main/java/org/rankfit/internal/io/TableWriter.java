package org.rankfit.internal.io;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.rankfit.internal.base.Dense;

/** Writes a matrix as a table. */
public final class TableWriter {
    private TableWriter() {}

    /**
     * Writes a file atomically: NumPy's format for a name in .npy, which keeps no names, tabs for .tsv, and otherwise
     * CSV. A further .gz packs it. With no names there is no header.
     */
    public static void write(Path path, List<String> names, Dense values) throws IOException {
        String name = path.toString().toLowerCase(Locale.ROOT);
        boolean packed = name.endsWith(".gz");
        String inner = packed ? name.substring(0, name.length() - ".gz".length()) : name;
        char delimiter = inner.endsWith(".tsv") ? '\t' : ',';
        AtomicFile.Content content = inner.endsWith(".npy")
                ? NpyArray.matrix(values)::writeTo
                : AtomicFile.utf8(out -> writeRows(new CsvWriter(out, delimiter), names, values));
        AtomicFile.write(path, packed ? out -> pack(out, content) : content);
    }

    /** Writes CSV, and leaves the writer open. */
    public static void write(Writer out, List<String> names, Dense values) throws IOException {
        writeRows(new CsvWriter(out), names, values);
    }

    private static void pack(OutputStream out, AtomicFile.Content content) throws IOException {
        try (OutputStream packed = new GZIPOutputStream(out)) {
            content.writeTo(packed);
        }
    }

    private static void writeRows(CsvWriter csv, List<String> names, Dense values) throws IOException {
        if (!names.isEmpty()) {
            if (names.size() != values.columns()) {
                throw new IllegalArgumentException(
                        "names must hold " + values.columns() + " names, one a column, but holds " + names.size());
            }
            csv.header(names);
        }
        for (int i = 0; i < values.rows(); i++) {
            csv.row(values.row(i));
        }
    }
}
