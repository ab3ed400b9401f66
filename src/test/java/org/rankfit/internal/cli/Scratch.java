package org.rankfit.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.Fit;

/** What the tests of the commands share: a folder for small files, in which | ends a line. */
abstract class Scratch {
    static final double TOLERANCE = 1e-10;

    @TempDir
    Path folder;

    Path file(String name, String lines) throws IOException {
        return Files.writeString(folder.resolve(name), lines.replace('|', '\n') + "\n");
    }

    /** Runs a command with least squares, whose answers can be found by hand. */
    static Fit leastSquares(Object... args) {
        return Fit.fromJson(with(args, "--estimator", "lse", "--json").output());
    }

    static Run with(Object[] args, Object... more) {
        return Run.of(Stream.concat(Stream.of(args), Stream.of(more)).toArray());
    }

    static Run piped(String lines, Object... args) {
        InputStream original = System.in;
        System.setIn(new ByteArrayInputStream((lines.replace('|', '\n') + "\n").getBytes(UTF_8)));
        try {
            return Run.of(args);
        } finally {
            System.setIn(original);
        }
    }

    static void assertCsv(Run run, String header, double... values) {
        assertEquals(header, run.output().lines().findFirst().orElseThrow());
        double[] printed = run.out()
                .lines()
                .skip(1)
                .flatMap(line -> Arrays.stream(line.split(",", -1)))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertArrayEquals(values, printed, TOLERANCE);
    }

    static void assertCoefficients(Fit fit, double... values) {
        assertArrayEquals(values, fit.coefficients().toRowMajor(), TOLERANCE);
    }
}
