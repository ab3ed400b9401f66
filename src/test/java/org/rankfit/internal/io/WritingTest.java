package org.rankfit.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.io.Tables.assertMentions;
import static org.rankfit.internal.io.Tables.assertRefused;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.internal.base.Dense;

class WritingTest {
    @TempDir
    Path folder;

    @Test
    void formulasStayTextAndNumbersAreShort() throws IOException {
        StringWriter text = new StringWriter();
        new CsvWriter(text)
                .header(List.of("a", "=1+1", "@b", "-c", "d\"e"))
                .row(-1, 0.1, Double.parseDouble("2e23"), -0.0, 1e-7);
        assertEquals("a,\"'=1+1\",\"'@b\",\"'-c\",\"d\"\"e\"\n-1,0.1,2.0E23,-0,1.0E-7\n", text.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"t.csv", "t.tsv", "t.npy", "t.csv.gz", "t.NPY.gz"})
    void theNameChoosesTheFormat(String name) throws IOException {
        double[][] values = {{1.234, -2}, {3, 1e-300}};
        Path file = folder.resolve(name);
        TableWriter.write(file, List.of("a", "b"), Dense.of(values));
        WholeTable table = WholeTable.read(file, TableOptions.DEFAULTS);
        assertArrayEquals(values, table.values().toArray());
        assertEquals(name.contains("sv"), table.hasHeader());
        assertEquals(name.endsWith(".gz"), Files.readAllBytes(file)[0] == 0x1f);
    }

    @Test
    void aFailureLeavesOnlyTheOldFile() throws IOException {
        Path file = Files.writeString(folder.resolve("m.json"), "old");
        IOException failure = assertThrows(
                IOException.class,
                () -> AtomicFile.write(file, out -> {
                    out.write(new byte[200_000]);
                    throw new IOException("No space left on device");
                }));
        assertMentions(failure.getMessage(), "m.json", "the disk is full");
        assertEquals("old", Files.readString(file));
        try (Stream<Path> files = Files.list(folder)) {
            assertEquals(List.of(file), files.toList());
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void linksAndPermissionsSurvive() throws IOException {
        Path file = folder.resolve("real");
        Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("real"));
        AtomicFile.writeText(link, out -> out.write("one"));
        Path ordinary = Files.createFile(folder.resolve("ordinary"));
        assertEquals(Files.getPosixFilePermissions(ordinary), Files.getPosixFilePermissions(file));
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        AtomicFile.writeText(link, out -> out.write("two"));
        assertTrue(Files.isSymbolicLink(link));
        assertEquals("two", Files.readString(file));
        assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
    }

    @Test
    void namesAMissingFolder() {
        assertRefused(() -> AtomicFile.write(folder.resolve("no/m.json"), out -> {}), "does not exist");
        assertRefused(() -> AtomicFile.write(folder, out -> {}), "is a folder");
    }
}
