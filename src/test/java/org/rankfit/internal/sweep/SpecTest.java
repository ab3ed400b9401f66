package org.rankfit.internal.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.simulate.Cells.spec;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.internal.simulate.Cell;

class SpecTest {
    @Test
    void listsAreAxes() {
        Spec spec = spec("'decay': [2, 1], 'n': [10, 2e1], 'dx': [4, 5], 'dy': null");
        assertEquals(List.of("dx", "n", "decay"), spec.axes());
        assertEquals(
                List.of("4 10 2.0", "4 10 1.0", "4 20 2.0", "4 20 1.0", "5 10 2.0", "5 10 1.0", "5 20 2.0", "5 20 1.0"),
                spec.cells().stream()
                        .map(cell -> cell.dy() + " " + cell.n() + " " + cell.decay())
                        .toList());
    }

    @Test
    void alignmentDefaultsToThePapersShiftsAndCovariance() {
        List<Cell> cells = spec("'scenario': ['alignment', 'regression']").cells();
        assertEquals(
                List.of(0, 1, 2, 3, 4, 5, 6, 0), cells.stream().map(Cell::shift).toList());
        assertEquals("squares", cells.get(0).covariance().name());
        assertEquals("identity", cells.get(7).covariance().name());
    }

    @Test
    void filesLieBesideTheSpecAndGiveTheShapes(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("a.csv"), "u,v,w\n1,2,3\n2,4,6\n");
        Files.writeString(folder.resolve("x.csv"), "1,0,0\n0,1,0\n0,0,1\n1,1,1\n");
        Path file = Files.writeString(folder.resolve("spec.json"), """
                {"scenario": "regression", "matrix": "a.csv", "design": "x.csv", "sigma": 1, "decay": [1, 2]}""");
        Spec spec = Spec.read(file);
        Cell cell = spec.cells().get(0);
        assertEquals(
                List.of(1, 3, 2, 4L, 1), List.of(spec.cells().size(), cell.dx(), cell.dy(), cell.n(), cell.rank()));
        assertEquals(List.of("decay is not used, as matrix gives A"), spec.warnings());
        Files.writeString(folder.resolve("a.csv"), "u,v,w\n1,2,3\n3,6,9\n");
        assertNotEquals(spec.fingerprint(), Spec.read(file).fingerprint());
        Files.writeString(folder.resolve("a.csv"), "u,v,w\n1,2,3\n3,,9\n");
        String message = assertThrows(IllegalArgumentException.class, () -> Spec.read(file))
                .getMessage();
        assertTrue(message.startsWith("matrix: ") && message.contains("line 3"), message);
        assertFalse(message.contains("`withDropMissing`"), message);
    }

    @Test
    void theFingerprintIgnoresSpelling() {
        assertEquals(
                spec("").fingerprint(),
                spec("'seed': 0, 'n': [4e1], 'noise': 'gaussian'").fingerprint());
        for (String change : List.of("'seed': 1", "'trials': 6", "'estimators': 'lse'", "'delta': 0.1")) {
            assertNotEquals(spec("").fingerprint(), spec(change).fingerprint(), change);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'trails': 5                                                 | did you mean 'trials'
            'sigma': null                                               | 'sigma' is missing
            'scenario': 'sytem'                                         | did you mean 'system'
            'estimators': ['lasso']                                     | choose from 'shrinkage'
            'estimators': ['lse', 'lse']                                | estimators lists 'lse' twice
            'n': []                                                     | n must have at least one value
            'n': 10.5                                                   | 'n' must be a whole number
            'n': [10, 0]                                                | n must be from 1
            'rank': 5                                                   | rank must be from 1 to 4, but was 5
            'sigma': -1                                                 | sigma must be finite and >= 0
            'decay': -1                                                 | decay must be
            'delta': 1                                                  | delta must be
            'trials': 0                                                 | trials must be from 1
            'dx': 2000000                                               | dx must be from 1 to 46340
            'scenario': 'alignment', 'n': 1e12                          | n = 1000000000000 rows does not fit
            'shift': 1                                                  | shift belongs to the alignment
            'scenario': 'alignment', 'shift': 7                         | shift must be from 0 to 6
            'scenario': 'alignment', 'n': 5                             | needs an X of rank dx = 6
            'n': 6, 'knownSigma': false                                 | tlse cannot estimate sigma
            'scenario': 'system'                                        | dy must equal dx
            'scenario': 'system', 'dy': 6, 'sigma': 0                   | sigma must be > 0
            'scenario': 'system', 'dy': 6, 'covariance': 'squares'      | remove covariance
            'scenario': 'system', 'dx': 1, 'dy': 1, 'rank': 1, 'matrix': {'rows': [[2]]} | spectral radius 2.0
            'covariance': 'square'                                      | identity, squares or a file
            'dx': 2, 'covariance': {'rows': [[1, 2], [2, 1]]}           | negative eigenvalue
            'dx': 2, 'covariance': {'rows': [[1, 0], [0, -1]]}          | negative eigenvalue
            'dx': 2, 'covariance': {'rows': [[1, 0.5], [0, 1]]}         | must be symmetric
            'covariance': {'rows': [[1]]}                               | covariance must be dx x dx = 6 x 6
            'matrix': {'rows': [[1, 2]]}                                | matrix must be dy x dx = 4 x 6
            'matrix': {'rows': [[0]]}                                   | squared norm of matrix
            'matrix': [[1, 2]]                                          | must be a file, or a matrix written as
            'design': {'rows': [[1, 2]]}                                | design must be n x dx = 40 x 6
            'dx': 2, 'n': 1, 'design': {'rows': [[0, 0]]}               | design must not be all zeros
            """)
    void whatCannotWorkIsRefusedByName(String changes, String expected) {
        String message = assertThrows(IllegalArgumentException.class, () -> spec(changes))
                .getMessage();
        assertTrue(message.contains(expected), message);
    }

    @Test
    void aHugeGridIsRefused() {
        List<Integer> many = IntStream.rangeClosed(1, 400).boxed().toList();
        String message = assertThrows(IllegalArgumentException.class, () -> spec("'n': " + many + ", 'seed': " + many))
                .getMessage();
        assertTrue(message.contains("'n', 'seed' has more than 100000 cells"), message);
    }

    @Test
    void everyExampleIsAValidSpec() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("examples"))) {
            List<Path> specs =
                    files.filter(file -> file.toString().endsWith(".json")).toList();
            assertFalse(specs.isEmpty());
            for (Path file : specs) {
                assertEquals(List.of(), Spec.read(file).warnings(), file.toString());
            }
        }
    }
}
