package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.io.TableOptions.DEFAULTS;
import static org.rankfit.internal.io.Tables.assertRefused;
import static org.rankfit.internal.io.Tables.gzip;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableReaderTest {
    @TempDir
    Path folder;

    @Test
    void onlySelectedColumnsCount() throws IOException {
        try (TableReader table = open("a,b,c,day\n1,NA,3,Mon\n\n4,5,6,Tue\n7,oops,9,Wed\n")) {
            assertRefused(() -> table.select(List.of("day")), "'day' holds text");
            assertRefused(() -> table.select(List.of("z")), "no column 'z'", "'a', 'b', 'c'");
            table.select(List.of("c", "a"));
            double[] row = new double[2];
            for (int i = 0; i < 3; i++) {
                assertTrue(table.next(row));
            }
            assertArrayEquals(new double[] {9, 7}, row);
            assertEquals(5, table.line());
            assertFalse(table.next(row));
            assertEquals(3, table.rowsRead());
            assertEquals(table.size(), table.bytesRead());
        }
    }

    @Test
    void positionsStandForNamesWithoutAHeader() throws IOException {
        try (TableReader table = open("5,6,7\n")) {
            assertEquals(List.of("c3", "c1"), table.select(List.of("3", "c1")));
        }
    }

    @Test
    void readsOnlyTheHeadToOpen() throws IOException {
        try (TableReader table = open("a,b\n" + "1.5,2.5\n".repeat(500_000))) {
            assertTrue(table.next(new double[2]));
            assertTrue(table.bytesRead() < table.size() / 4);
        }
    }

    @Test
    void readsEveryGzipMemberFromStandardInput() throws IOException {
        InputStream original = System.in;
        System.setIn(new SequenceInputStream(
                new ByteArrayInputStream(gzip("a,b\n1,2\n".getBytes(UTF_8))),
                new ByteArrayInputStream(gzip("3,4\n".getBytes(UTF_8)))));
        try {
            assertArrayEquals(
                    new double[] {1, 2, 3, 4},
                    WholeTable.read(Path.of("-"), DEFAULTS).values().values());
        } finally {
            System.setIn(original);
        }
    }

    @Test
    void refusesTruncatedAndDamagedGzip() throws IOException {
        byte[] packed = gzip(("a,b\n" + "1.5,2.5\n".repeat(100_000)).getBytes(UTF_8));
        for (int length : new int[] {5, 40, packed.length - 3}) {
            assertRefused(() -> Tables.read(Arrays.copyOf(packed, length)), "gzip data is truncated");
        }
        packed[packed.length - 6]++;
        assertRefused(() -> Tables.read(packed), "gzip data is damaged");
    }

    @Test
    void namesAMissingFileAndAFolder() {
        assertRefused(() -> WholeTable.read(folder.resolve("x.csv"), DEFAULTS), "x.csv: no such file");
        assertRefused(() -> WholeTable.read(folder, DEFAULTS), "is a folder");
    }

    private TableReader open(String text) throws IOException {
        return TableReader.open(Files.writeString(folder.resolve("t.csv"), text), DEFAULTS);
    }
}
