package org.rankfit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.Samples.assertRefused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.testing.TestBackends;

/** The .npz model, read here byte by byte as NumPy would. */
class ModelArchiveTest {
    @TempDir
    Path folder;

    private static double[][] normal(Random random, int rows, int columns) {
        double[][] values = new double[rows][];
        Arrays.setAll(values, i -> random.doubles(columns, -1, 1).toArray());
        return values;
    }

    /** Three states that all follow one rotation by 0.5 a step, which decays by 0.9. */
    private static SystemFit spiral() {
        double[][] states = new double[30][];
        Arrays.setAll(states, t -> {
            double x = Math.pow(0.9, t) * Math.cos(0.5 * t);
            double y = Math.pow(0.9, t) * Math.sin(0.5 * t);
            return new double[] {x, y, x - 2 * y};
        });
        return SystemIdentification.using(Estimator.leastSquares())
                .withIntercept(false)
                .fit(TestBackends.shared("ejml"), Matrix.of(states));
    }

    private Path saved(Fit fit) throws IOException {
        Path path = folder.resolve("model.npz");
        fit.save(path);
        return path;
    }

    private static double[] member(Path archive, String key, String type, String shape) throws IOException {
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            byte[] bytes = zip.getInputStream(zip.getEntry(key + ".npy")).readAllBytes();
            String header = new String(bytes, 0, 128, ISO_8859_1);
            assertTrue(header.contains("'descr': '" + type + "'") && header.contains("'shape': " + shape), header);
            double[] values = new double[(bytes.length - 128) / Double.BYTES];
            ByteBuffer.wrap(bytes)
                    .position(128)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asDoubleBuffer()
                    .get(values);
            return values;
        }
    }

    @Test
    void factorsKeepTheDigitsOfColumnsInAnyUnit() throws IOException {
        Random random = new Random(1);
        double[][] x = normal(random, 80, 24);
        for (double[] row : x) {
            row[3] *= 1e9;
            row[7] *= 1e-9;
        }
        Fit fit = Regression.using(Estimator.rankConstrained(2))
                .withStandardize(true)
                .fit(TestBackends.shared("ejml"), Matrix.of(x), Matrix.of(normal(random, 80, 22)));
        Path path = saved(fit);
        double[] left = member(path, "left", "<f8", "(22, 2)");
        double[] right = member(path, "right", "<f8", "(24, 2)");
        for (int i = 0; i < 22; i++) {
            for (int j = 0; j < 24; j++) {
                double unit = j == 3 ? 1e-9 : j == 7 ? 1e9 : 1;
                double entry = left[2 * i] * right[2 * j] + left[2 * i + 1] * right[2 * j + 1];
                assertEquals(fit.coefficients().get(i, j), entry, 1e-14 * unit);
            }
        }
        assertArrayEquals(fit.intercept(), member(path, "intercept", "<f8", "(22,)"));
        Fit loaded = Fit.load(Files.move(path, folder.resolve("renamed.json")));
        assertArrayEquals(
                fit.predict(Matrix.of(x)).toRowMajor(),
                loaded.predict(Matrix.of(x)).toRowMajor(),
                1e-13);
        assertEquals(fit.singularValues()[0], loaded.singularValues()[0], 1e-12 * fit.singularValues()[0]);
        assertArrayEquals(fit.rSquared(), loaded.rSquared());
        assertTrue(loaded.toJson().contains("\"format\": 1"));
    }

    @Test
    void aSystemListsTheEigenvaluesThatAreNotZeroByConstruction() throws IOException {
        Path path = saved(spiral());
        double real = 0.9 * Math.cos(0.5);
        double imaginary = 0.9 * Math.sin(0.5);
        assertArrayEquals(
                new double[] {real, imaginary, real, -imaginary}, member(path, "eigenvalues", "<c16", "(2,)"), 1e-12);
        // The first mode is (1, −i, 1 + 2i), turned so that its last entry is real, and scaled to norm 1.
        double[] modes = member(path, "modes", "<c16", "(3, 2)");
        assertArrayEquals(
                Arrays.stream(new double[] {1, -2, 1, 2, -2, -1, -2, 1, 5, 0, 5, 0})
                        .map(part -> part / Math.sqrt(35))
                        .toArray(),
                modes,
                1e-12);
        SystemFit loaded = (SystemFit) Fit.load(path);
        assertEquals(spiral().eigenvalues(), loaded.eigenvalues());
        // What the states never do, and A takes to zero: the normal (−1, 2, 1) of their plane.
        assertArrayEquals(
                new double[] {-1 / Math.sqrt(6), 0, 2 / Math.sqrt(6), 0, 1 / Math.sqrt(6), 0},
                loaded.mode(2).toRowMajor(),
                1e-12);
        try (ZipFile zip = new ZipFile(path.toFile())) {
            assertEquals(
                    List.of("eigenvalues.npy", "intercept.npy", "left.npy", "model.json", "modes.npy", "right.npy"),
                    zip.stream().map(ZipEntry::getName).sorted().toList());
        }
    }

    @Test
    void aModelOfRankZeroIsSavedToo() throws IOException {
        SystemFit fit = SystemIdentification.using(Estimator.thresholded())
                .fit(TestBackends.shared("ejml"), Matrix.of(normal(new Random(2), 50, 3)));
        Path path = saved(fit);
        assertEquals(0, member(path, "left", "<f8", "(3, 0)").length);
        assertEquals(fit.toJson(), Fit.load(path).toJson());
    }

    @Test
    void aCutOrDamagedArchiveIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(saved(spiral()));
        Path broken = folder.resolve("broken.npz");
        int directory = new String(whole, ISO_8859_1).indexOf("PK\1\2");
        for (int length = 2; length < directory; length += 7) {
            Files.write(broken, Arrays.copyOf(whole, length));
            assertRefused(() -> Fit.load(broken), "broken.npz", "damaged");
        }
        whole[180] ^= 1;
        Files.write(broken, whole);
        assertRefused(() -> Fit.load(broken), "damaged");
    }
}
