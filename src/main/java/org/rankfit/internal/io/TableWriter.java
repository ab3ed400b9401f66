package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.rankfit.internal.base.Dense;

/** Writes a matrix as a table. */
public final class TableWriter {
    private static final byte[] NPY_VERSION_1 = (NpyHeader.MAGIC + "\1\0").getBytes(ISO_8859_1);
    private static final int NPY_ALIGNMENT = 64;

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
                ? out -> writeNpy(out, values)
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

    private static void writeNpy(OutputStream out, Dense values) throws IOException {
        String fields = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + values.rows() + ", " + values.columns()
                + "), }";
        int unpadded = NPY_VERSION_1.length + Short.BYTES + fields.length() + 1;
        String header = fields + " ".repeat(Math.floorMod(-unpadded, NPY_ALIGNMENT)) + "\n";
        out.write(NPY_VERSION_1);
        out.write(new byte[] {(byte) header.length(), (byte) (header.length() >> 8)});
        out.write(header.getBytes(ISO_8859_1));
        byte[] row = new byte[values.columns() * Double.BYTES];
        for (int i = 0; i < values.rows(); i++) {
            ByteBuffer.wrap(row)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asDoubleBuffer()
                    .put(values.values(), i * values.columns(), values.columns());
            out.write(row);
        }
    }
}
