package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rankfit.internal.base.Words;

/**
 * The header of a NumPy .npy file, versions 1 to 3.
 *
 * @param kind f, i, u or b, as in a dtype
 * @param itemBytes the size of one value
 * @param length the bytes before the first value
 */
record NpyHeader(char kind, int itemBytes, ByteOrder order, boolean fortran, long rows, int columns, int length) {
    static final String MAGIC = "\u0093NUMPY";

    private static final int MAX_LENGTH = 1 << 16;

    static boolean begins(Source source) throws IOException {
        return new String(source.peek(MAGIC.length()), ISO_8859_1).equals(MAGIC);
    }

    static NpyHeader read(Source source) throws IOException {
        int version = take(source, MAGIC.length() + 2)[MAGIC.length()];
        if (version < 1 || version > 3) {
            throw source.error("the .npy version is " + version + ", but only 1 to 3 can be read");
        }
        int lengthBytes = version == 1 ? Short.BYTES : Integer.BYTES;
        int length = ByteBuffer.wrap(Arrays.copyOf(take(source, lengthBytes), Integer.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
        if (length < 0 || length > MAX_LENGTH) {
            throw source.error("the .npy header is longer than the limit of " + MAX_LENGTH + " bytes");
        }
        String text = new String(take(source, length), ISO_8859_1).replace('"', '\'');
        return parse(source, text, MAGIC.length() + 2 + lengthBytes + length);
    }

    long dataBytes() {
        return rows * columns * itemBytes;
    }

    /** Whether a row's bytes are those of doubles in this machine's memory. */
    boolean isNative() {
        return kind == 'f' && itemBytes == Double.BYTES && order == ByteOrder.nativeOrder() && !fortran;
    }

    /** Sets row[j] to the value with the index first + step · indexes[j], in a buffer with this header's byte order. */
    void gather(ByteBuffer bytes, int first, int step, int[] indexes, double[] row) {
        if (kind == 'f' && itemBytes == Double.BYTES) {
            for (int j = 0; j < indexes.length; j++) {
                row[j] = bytes.getDouble((first + step * indexes[j]) * Double.BYTES);
            }
        } else if (kind == 'f' && itemBytes == Float.BYTES) {
            for (int j = 0; j < indexes.length; j++) {
                row[j] = bytes.getFloat((first + step * indexes[j]) * Float.BYTES);
            }
        } else {
            for (int j = 0; j < indexes.length; j++) {
                row[j] = value(bytes, (first + step * indexes[j]) * itemBytes);
            }
        }
    }

    private double value(ByteBuffer bytes, int at) {
        if (kind == 'f') {
            return half(bytes.getShort(at));
        }
        long signed =
                switch (itemBytes) {
                    case 1 -> bytes.get(at);
                    case 2 -> bytes.getShort(at);
                    case 4 -> bytes.getInt(at);
                    default -> bytes.getLong(at);
                };
        if (kind == 'b') {
            return signed == 0 ? 0 : 1;
        }
        if (kind == 'i' || signed >= 0) {
            return (double) signed;
        }
        // Keeping the lowest bit while halving makes a 64-bit value round once.
        return itemBytes == 8
                ? 2.0 * (double) ((signed >>> 1) | (signed & 1))
                : (double) (signed + (1L << (8 * itemBytes)));
    }

    /** IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction. */
    private static double half(short bits) {
        int exponent = (bits >> 10) & 0x1f;
        int fraction = bits & 0x3ff;
        double size =
                switch (exponent) {
                    case 0 -> fraction * 0x1p-24;
                    case 0x1f -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
                    default -> Math.scalb(1024.0 + fraction, exponent - 25);
                };
        return bits < 0 ? -size : size;
    }

    private static NpyHeader parse(Source source, String text, int length) {
        String descr = field(source, text, "descr", "('[^']*'|\\[)");
        Matcher type = Pattern.compile("'([<>|=]?)(f[248]|[iu][1248]|b1)'").matcher(descr);
        if (!type.matches()) {
            throw source.error("the array holds " + (descr.equals("[") ? "records" : "the type " + descr)
                    + ", not real numbers of up to 64 bits; save a plain array of float64");
        }
        boolean fortran = field(source, text, "fortran_order", "(True|False)").equals("True");
        String shape = field(source, text, "shape", "\\(([^)]*)\\)");
        Matcher sizes =
                Pattern.compile(" *(\\d{1,30})L? *,(?: *(\\d{1,30})L? *,?)? *").matcher(shape);
        if (!sizes.matches()) {
            throw source.error("the array must have 1 or 2 dimensions, but its shape is " + Words.quote(shape));
        }
        BigInteger rows = new BigInteger(sizes.group(1));
        BigInteger columns = new BigInteger(sizes.group(2) == null ? "1" : sizes.group(2));
        if (columns.compareTo(BigInteger.valueOf(TableReader.MAX_COLUMNS)) > 0) {
            throw source.error("the header gives " + columns + " columns, above the limit of " + TableReader.MAX_COLUMNS
                    + "; a row is a sample, so the array may be transposed");
        }
        if (rows.multiply(columns).bitLength() > 56 || rows.multiply(columns).signum() == 0) {
            throw source.error("the header gives the shape (" + shape + "), which is empty or beyond any file's size");
        }
        ByteOrder order =
                switch (type.group(1)) {
                    case "<" -> ByteOrder.LITTLE_ENDIAN;
                    case ">" -> ByteOrder.BIG_ENDIAN;
                    default -> ByteOrder.nativeOrder();
                };
        String code = type.group(2);
        return new NpyHeader(
                code.charAt(0), code.charAt(1) - '0', order, fortran, rows.longValue(), columns.intValue(), length);
    }

    private static String field(Source source, String text, String key, String value) {
        Matcher field = Pattern.compile("'" + key + "' *: *" + value).matcher(text);
        if (!field.find()) {
            throw source.error("the .npy header is damaged: it has no valid '" + key + "'");
        }
        return field.group(1);
    }

    private static byte[] take(Source source, int count) throws IOException {
        byte[] bytes = source.readNBytes(count);
        if (bytes.length < count) {
            throw source.error("the file is truncated within its .npy header");
        }
        return bytes;
    }
}
