package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.testing.Reference.matrix;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.WholeTable;
import org.rankfit.internal.simulate.Cells;
import org.rankfit.testing.Reference;

class SweepCommandTest {
    @TempDir
    Path folder;

    private Path spec(String changes) throws IOException {
        return Files.writeString(folder.resolve("spec.json"), Cells.json(changes));
    }

    private RealMatrix read(String name) throws IOException {
        return matrix(WholeTable.read(folder.resolve(name), TableOptions.DEFAULTS)
                .values()
                .toArray());
    }

    @Test
    void printsTheAxesAndStatistics() throws IOException {
        List<String> lines = Run.of("sweep", spec("'sigma': [0, 1e3], 'estimators': 'tlse'"), "--backend", "ejml")
                .output()
                .lines()
                .toList();
        assertTrue(lines.get(0).contains("dx = 6") && !lines.get(0).contains(" sigma"), lines.get(0));
        assertEquals("sigma estimator mean error sd max mean rank", lines.get(2).replaceAll(" +", " "));
        assertTrue(lines.get(3).endsWith(" 2.00"), lines.get(3));
        assertEquals(" 1000 tlse 1.000e+00 0.00e+00 1.00e+00 0.00", lines.get(4).replaceAll(" +", " "));
    }

    @Test
    void refusalsComeBeforeAnyOutput() throws IOException {
        Path out = folder.resolve("out");
        Run.of("sweep", spec("'trails': 5"), "--out", out).assertRefused("trails");
        Run.of("sweep", spec(""), "--per-trial").assertRefused("--out");
        Run.of("simulate", spec(""), "--out", out, "--cell", 2).assertRefused("--cell");
        Run.of("simulate", spec(""), "--out", out, "--trial", -1).assertRefused("trial");
        assertFalse(Files.exists(out));
    }

    @Test
    void simulateWritesTheRowsOfASweepsTrial() throws IOException {
        Path spec = spec("'n': [9, 300], 'covariance': 'squares', 'sampling': 'explicit', 'estimators': 'lse'");
        Run.of("simulate", spec, "--out", folder, "--cell", 2, "--trial", 4, "--backend", "ejml")
                .output();
        assertIsLastTrial(spec, read("x.csv"), read("y.csv"));
    }

    @Test
    void simulateWritesASystemsTrajectory() throws IOException {
        Path spec = spec("'scenario': 'system', 'dy': 6, 'n': 300, 'estimators': 'lse', 'trials': 1");
        Run.of("simulate", spec, "--out", folder, "--backend", "ejml").output();
        RealMatrix states = read("states.csv");
        assertEquals(301, states.getRowDimension());
        assertIsLastTrial(spec, states.getSubMatrix(0, 299, 0, 5), states.getSubMatrix(1, 300, 0, 5));
    }

    private void assertIsLastTrial(Path spec, RealMatrix x, RealMatrix y) throws IOException {
        Run.of("sweep", spec, "--out", folder, "--per-trial", "--backend", "ejml")
                .output();
        List<String> rows = Files.readAllLines(folder.resolve("trials.csv"));
        String[] last = rows.get(rows.size() - 1).split(",", -1);
        RealMatrix a = read("a.csv");
        double distance = Reference.leastSquares(x, y).transpose().subtract(a).getFrobeniusNorm();
        assertEquals(Math.pow(distance / a.getFrobeniusNorm(), 2), Double.parseDouble(last[last.length - 2]), 1e-12);
    }
}
