package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rankfit.Fit;
import org.rankfit.SystemFit;
import org.rankfit.io.Table;

class ModesCommandTest extends Scratch {
    /** A wave exp(−3t) cos(4t − place), sampled every 0.1: 4/2π cycles per unit of time, and a damping ratio of 0.6. */
    private Path wave(int points) throws IOException {
        return file(
                "wave.csv",
                IntStream.range(0, 12)
                        .mapToObj(t -> IntStream.range(0, points)
                                .mapToObj(j -> "" + Math.exp(-0.3 * t) * Math.cos(0.4 * t - 2 * Math.PI * j / points))
                                .collect(Collectors.joining(",")))
                        .collect(Collectors.joining("|")));
    }

    @Test
    void snapshotsGiveFrequenciesDampingAndShapes() throws IOException {
        Path shapes = folder.resolve("modes.tsv");
        Path poles = folder.resolve("poles.csv");
        Path model = folder.resolve("model.npz");
        Object[] fit = {"identify", "--states", wave(1200), "--estimator", "lse", "--sample-time", 0.1};
        Run run = with(fit, "--modes", shapes, "--eigenvalues", poles, "--out", model);
        assertTrue(
                run.output().matches("(?s).*\n +1  0.6823 \\+/- 0.2885i +0.7408 +0.6366 +0.6000 +0.3333\n"), run::out);
        assertFalse(run.err().contains("transposed"), run::err);
        double modulus = Math.exp(-0.3);
        assertArrayEquals(
                new double[] {1, modulus * Math.cos(0.4), modulus * Math.sin(0.4), modulus, 2 / Math.PI, 0.6},
                Table.read(poles).values().toRowMajor(),
                1e-9);
        List<String> lines = Files.readAllLines(shapes);
        assertEquals("state\tmode1_real\tmode1_imaginary", lines.get(0));
        assertEquals(1201, lines.size());
        // A quarter of the way along, the wave lags by a quarter turn: the shape is −i times that at the start.
        String[] start = lines.get(1).split("\t", -1);
        String[] quarter = lines.get(301).split("\t", -1);
        assertEquals("x301", quarter[0]);
        assertEquals(Double.parseDouble(start[2]), Double.parseDouble(quarter[1]), 1e-10);
        assertEquals(-Double.parseDouble(start[1]), Double.parseDouble(quarter[2]), 1e-10);
        SystemFit loaded = (SystemFit) Fit.load(model);
        assertEquals(2 / Math.PI, loaded.frequencies()[1], 1e-9);
        assertEquals(0.6, loaded.dampingRatios()[1], 1e-9);
    }

    @Test
    void aModelTooLargeForJsonIsRefused() throws IOException {
        Path states = wave(9000);
        Path model = folder.resolve("model.json");
        Run.of("identify", "--states", states, "--out", model).assertRefused("9000 x 9000", "--out", ".npz");
        Run.of("identify", "--states", states, "--json").assertRefused(".npz");
        assertFalse(Files.exists(model));
    }
}
