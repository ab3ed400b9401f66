package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.rankfit.internal.io.Tables.assertRefused;
import static org.rankfit.internal.io.Tables.gzip;
import static org.rankfit.internal.io.Tables.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NpyTest {
    /** The bytes follow from IEEE 754 and two's complement. */
    @ParameterizedTest
    @CsvSource({
        "<f8, 000000000000f8bf, -1.5",
        ">f4, bfc00000, -1.5",
        "<f2, 00be, -1.5",
        ">f2, 7bff, 65504",
        ">f2, 0001, 5.9604644775390625e-8",
        "|i1, fe, -2",
        "|u1, fe, 254",
        "<i2, feff, -2",
        ">u2, fffe, 65534",
        ">i4, fffffffe, -2",
        "<u4, feffffff, 4294967294",
        "<i8, feffffffffffffff, -2",
        ">u8, 8000000000000401, 9223372036854777856",
        "|b1, 01, 1"
    })
    void readsEveryType(String type, String hex, double expected) throws IOException {
        byte[] file = npy(1, type, false, "1,", HexFormat.of().parseHex(hex));
        assertArrayEquals(new double[] {expected}, read(file).values().values());
    }

    @Property(tries = 60, seed = "1")
    void readsAnyShapeOrderAndVersion(
            @ForAll @IntRange(min = 1, max = 9) int rows,
            @ForAll @IntRange(min = 1, max = 9) int columns,
            @ForAll @IntRange(min = 1, max = 3) int version,
            @ForAll boolean fortran,
            @ForAll boolean packed)
            throws IOException {
        assertCounts(rows, columns, version, fortran, packed);
    }

    @Test
    void readsAcrossBlocks() throws IOException {
        assertCounts(1100, 1000, 1, false, false);
        assertCounts(1100, 1000, 1, true, false);
    }

    @Property(tries = 300, seed = "2")
    void aDamagedHeaderIsRefusedOrHarmless(@ForAll @IntRange(max = 70) int at, @ForAll byte replacement)
            throws IOException {
        byte[] file = npy(1, "<f8", false, "2, 3", new byte[48]);
        file[at] = replacement;
        WholeTable table;
        try {
            table = read(file);
        } catch (IllegalArgumentException refused) {
            Tables.assertMentions(refused.getMessage(), ".dat");
            return;
        }
        assertArrayEquals(new double[2][3], table.values().toArray());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "<f8; 1000000000000, 50; truncated",
                "<f8; 1, 1; the file has more",
                "<f8; 99999999999999999999, 2; beyond",
                "<f8; 1, 3000000000; limit of 1000000",
                "<f8; 0, 2; empty",
                "<f8; 1, 1, 2; 1 or 2 dimensions",
                "<c16; 1,; not real numbers",
                "|O; 2,; not real numbers"
            })
    void refusesWhatIsNoTableOrLies(String type, String shape, String words) {
        for (boolean fortran : new boolean[] {false, true}) {
            byte[] file = npy(1, type, fortran, shape, new byte[16]);
            assertRefused(() -> read(file), words);
            assertRefused(() -> read(gzip(file)), words);
        }
    }

    @Test
    void locatesNaN() {
        byte[] file = npy(1, ">f2", true, "2, 2", HexFormat.of().parseHex("00007e0000000000"));
        assertRefused(() -> read(file), "row 2, column 1", "`withDropMissing`");
    }

    private static void assertCounts(int rows, int columns, int version, boolean fortran, boolean packed)
            throws IOException {
        ByteBuffer data = ByteBuffer.allocate(rows * columns * Integer.BYTES);
        double[] expected = new double[rows * columns];
        for (int k = 0; k < expected.length; k++) {
            expected[k] = k;
            data.putInt(fortran ? k % rows * columns + k / rows : k);
        }
        byte[] file = npy(version, ">i4", fortran, rows + ", " + columns, data.array());
        assertArrayEquals(expected, read(packed ? gzip(file) : file).values().values());
    }

    private static byte[] npy(int version, String type, boolean fortran, String shape, byte[] data) {
        String header = "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }    \n"
                .formatted(type, fortran ? "True" : "False", shape);
        ByteBuffer file = ByteBuffer.allocate((version == 1 ? 10 : 12) + header.length() + data.length)
                .order(ByteOrder.LITTLE_ENDIAN);
        file.put("\223NUMPY".getBytes(ISO_8859_1)).putShort((short) version).putShort((short) header.length());
        if (version > 1) {
            file.putShort((short) 0);
        }
        return file.put(header.getBytes(ISO_8859_1)).put(data).array();
    }
}
