package org.rankfit.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.Matrix;
import org.rankfit.Summary;
import org.rankfit.device.Backend;

/** What only Java users reach. The tests of the commands cover the rest. */
class FileApiTest {
    @TempDir
    Path folder;

    private Path longFile() throws IOException {
        return Files.writeString(folder.resolve("long.csv"), "a,b\n" + "1,2\n3,5\n".repeat(50_000));
    }

    @Test
    void aTableComesBackAsItWasWritten() throws IOException {
        Table table = Table.of(List.of("=a", "b, c"), Matrix.of(new double[][] {{0.1, 1e-300}, {Math.PI, -7}}));
        Path path = folder.resolve("t.csv.gz");
        table.write(path);
        assertEquals(table.names(), Table.read(path).names());
        assertEquals(table.values(), Table.read(path).values());
        assertEquals(
                Matrix.of(new double[][] {{1e-300}, {-7}}),
                table.select(List.of("b, c")).values());
        assertThrows(IllegalArgumentException.class, () -> table.select(List.of("d")));
        assertThrows(IllegalArgumentException.class, () -> Table.of(List.of("a"), table.values()));
    }

    @Test
    void aTableDropsIncompleteRowsOnRequest() throws IOException {
        Path path = Files.writeString(folder.resolve("t.csv"), "a,b\n1,2\n3,\n5,6\n");
        Table table = Table.read(path, TableFormat.detected().withDropMissing(true));
        assertEquals(Matrix.of(new double[][] {{1, 2}, {5, 6}}), table.values());
        assertTrue(table.warnings().get(0).contains("1 of 3 rows"));
    }

    @Test
    void progressRisesThroughBothPassesOverASeries() throws IOException {
        Path path = longFile();
        long bytes = 2 * Files.size(path);
        List<Long> heard = new ArrayList<>();
        SystemFiles files = SystemFiles.of(List.of(path)).withProgress((done, total) -> {
            assertEquals(bytes, total);
            heard.add(done);
        });
        try (Backend backend = Backend.named("ejml");
                SummaryReader reader = files.open()) {
            List<Summary> folds = reader.readFolds(backend, 3);
            assertEquals(
                    List.of(33_333L, 33_333L, 33_333L),
                    folds.stream().map(Summary::samples).toList());
            assertThrows(IllegalStateException.class, () -> reader.read(backend));
        }
        assertEquals(heard.stream().sorted().toList(), heard);
        assertTrue(heard.get(0) < bytes / 2 && heard.get(heard.size() - 1) > bytes / 2, heard::toString);
    }

    @Test
    void aListenerCanEndTheReading() throws IOException {
        RegressionFiles files = RegressionFiles.of(longFile(), List.of("b")).withProgress((done, total) -> {
            throw new CancellationException();
        });
        try (Backend backend = Backend.named("ejml");
                SummaryReader reader = files.open()) {
            assertThrows(CancellationException.class, () -> reader.read(backend));
        }
    }

    @Test
    void aNoteThatHoldsForManyFilesIsGivenOnce() throws IOException {
        List<Path> runs = new ArrayList<>();
        for (int k = 0; k < 5; k++) {
            runs.add(Files.writeString(folder.resolve(k + ".csv"), "day,a\n2024-01-01,4\n2024-01-02,2\n"));
        }
        try (Backend backend = Backend.named("ejml");
                SummaryReader reader = SystemFiles.of(runs).open()) {
            assertEquals(5, reader.read(backend).samples());
            assertEquals(1, reader.warnings().size());
            assertTrue(reader.warnings().get(0).contains("0.csv and 4 other files"), reader.warnings()::toString);
        }
    }
}
