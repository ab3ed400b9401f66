package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;

/** Real or complex doubles in NumPy's .npy format. */
public final class NpyArray {
    private static final int ALIGNMENT = 64;
    private static final int BLOCK_VALUES = 1 << 13;

    private static final int START_BYTES = NpyHeader.MAGIC.length() + 2 + Short.BYTES;
    private static final Pattern FIELDS = Pattern.compile("\\{'descr': '<(f8|c16)', 'fortran_order': (True|False),"
            + " 'shape': \\((\\d{1,9}),(?: (\\d{1,9}))?\\), }\\s*");

    private final byte[] header;
    private final double[] values;

    private NpyArray(String type, String shape, double[] values) {
        header = header(type, shape);
        this.values = values;
    }

    public static NpyArray matrix(Dense matrix) {
        return new NpyArray("f8", matrix.rows() + ", " + matrix.columns(), matrix.values());
    }

    public static NpyArray vector(double[] values) {
        return new NpyArray("f8", values.length + ",", values);
    }

    /** From real and imaginary parts in turn. */
    public static NpyArray complexMatrix(Dense parts) {
        return new NpyArray("c16", parts.rows() + ", " + parts.columns() / 2, parts.values());
    }

    /** From a row [re, im] for each entry. */
    public static NpyArray complexVector(Dense parts) {
        return new NpyArray("c16", parts.rows() + ",", parts.values());
    }

    /** All that comes before the values, for a type such as f8 and a shape such as "3, 4". */
    static byte[] header(String type, String shape) {
        String start = NpyHeader.MAGIC + "\1\0";
        String fields = "{'descr': '<" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }";
        int unpadded = start.length() + Short.BYTES + fields.length() + 1;
        String text = fields + " ".repeat(Math.floorMod(-unpadded, ALIGNMENT)) + "\n";
        return (start + (char) (text.length() & 0xff) + (char) (text.length() >> 8) + text).getBytes(ISO_8859_1);
    }

    /** Reads what this class or NumPy wrote of them: a vector as a column, and a complex number as two entries. */
    static Dense read(InputStream stream, String name) throws IOException {
        DataInputStream in = new DataInputStream(stream);
        byte[] start = new byte[START_BYTES];
        in.readFully(start);
        int length = Byte.toUnsignedInt(start[START_BYTES - 2]) | Byte.toUnsignedInt(start[START_BYTES - 1]) << 8;
        Matcher fields = FIELDS.matcher(new String(in.readNBytes(length), ISO_8859_1));
        if (!fields.matches()) {
            throw new IllegalArgumentException(
                    name + " must be a vector or matrix of float64 or complex128; if it was, the file is damaged");
        }
        int rows = Integer.parseInt(fields.group(3));
        int columns = (fields.group(4) == null ? 1 : Integer.parseInt(fields.group(4)))
                * (fields.group(1).equals("c16") ? 2 : 1);
        double[] values = new double[Checks.elements(name, rows, columns)];
        ByteBuffer block = block(values.length);
        for (int first = 0; first < values.length; first += BLOCK_VALUES) {
            int count = Math.min(BLOCK_VALUES, values.length - first);
            in.readFully(block.array(), block.arrayOffset(), count * Double.BYTES);
            block.asDoubleBuffer().get(values, first, count);
        }
        return fields.group(2).equals("True")
                ? new Dense(columns, rows, values).transpose()
                : new Dense(rows, columns, values);
    }

    private static ByteBuffer block(int values) {
        return ByteBuffer.allocate(Math.min(values, BLOCK_VALUES) * Double.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
    }

    long bytes() {
        return header.length + (long) values.length * Double.BYTES;
    }

    void writeTo(OutputStream out) throws IOException {
        out.write(header);
        ByteBuffer block = block(values.length);
        for (int first = 0; first < values.length; first += BLOCK_VALUES) {
            int count = Math.min(BLOCK_VALUES, values.length - first);
            block.asDoubleBuffer().put(values, first, count);
            out.write(block.array(), block.arrayOffset(), count * Double.BYTES);
        }
    }
}
