package org.rankfit.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.testing.TestBackends;

/** Folders that version 0.1.0 wrote. Never regenerate them: they also pin each scenario's A and random streams. */
class FormatOneTest {
    private static final Path FIXTURES = Path.of("src/test/resources/org/rankfit/sweep/format-1");

    @ParameterizedTest
    @CsvSource({"finished, 27", "half, 16", "none, 0"})
    void aSavedFolderEndsWithTheSavedResults(String name, long recorded, @TempDir Path parent) throws IOException {
        Path out = parent.resolve("out");
        if (recorded > 0) {
            copy(FIXTURES.resolve(name), out);
        }
        List<Long> seen = new ArrayList<>();
        Sweep.of(SweepSpec.load(FIXTURES.resolve("spec.json")))
                .withOutput(out)
                .withPerTrial(true)
                .withProgress((done, total) -> seen.add(done))
                .run(TestBackends.shared("ejml"));
        assertEquals(recorded, seen.get(0));
        assertTrue(Files.exists(out.resolve("report.html")));
        for (String table : List.of("summary.csv", "trials.csv")) {
            assertSameToRounding(FIXTURES.resolve("finished").resolve(table), out.resolve(table));
        }
    }

    private static void copy(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.toList()) {
                Files.copy(file, to.resolve(from.relativize(file)));
            }
        }
    }

    private static void assertSameToRounding(Path expected, Path actual) throws IOException {
        String[] saved = Files.readString(expected).split("[,\n]", -1);
        String[] found = Files.readString(actual).split("[,\n]", -1);
        assertEquals(saved.length, found.length);
        for (int i = 0; i < saved.length; i++) {
            if (!saved[i].equals(found[i])) {
                double value = Double.parseDouble(saved[i]);
                assertEquals(value, Double.parseDouble(found[i]), 1e-9 * value);
            }
        }
    }
}
