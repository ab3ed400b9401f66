package org.rankfit.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.Estimator;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.Regression;
import org.rankfit.device.Backend;
import org.rankfit.io.Predictor;
import org.rankfit.io.Table;
import org.rankfit.io.TableFormat;
import org.rankfit.testing.OnEachBackend;

/** Arrays that are long enough to be read a block at a time. */
class ArrayStreamTest extends Scratch {
    private static final int ROWS = 23_456;
    private static final int LATE = 17_000;

    private final Random random = new Random(4);
    private final double[][] x = table(ROWS, 3);
    private final double[][] y = Arrays.stream(x)
            .map(row -> new double[] {(float) (row[0] - 2 * row[2] + random.nextGaussian())})
            .toArray(double[][]::new);

    @ParameterizedTest
    @CsvSource({
        "<f8, false, npy",
        "<f8, true, npy",
        "<f4, false, npy",
        ">f8, false, npy",
        "<f8, false, npy.gz",
        "<f4, true, npy.gz"
    })
    void everyLayoutGivesEveryRowOnceAndDropsTheIncomplete(String type, boolean fortran, String kind)
            throws IOException {
        y[LATE][0] = Double.NaN;
        x[ROWS - 1][1] = Double.NaN;
        Object[] fit = {"fit", "--x", save("x." + kind, x, type, fortran), "--y", save("y." + kind, y, type, fortran)};
        with(fit).assertRefused("y." + kind, "row " + (LATE + 1), "--drop-missing");
        Fit found = Fit.fromJson(
                with(fit, "--drop-missing", "--estimator", "lse", "--json").output());
        assertFits(found, IntStream.range(0, ROWS - 1).filter(i -> i != LATE).toArray());
        assertTrue(found.warnings().toString().contains("2 of " + ROWS + " rows"), found.warnings()::toString);
    }

    @Test
    void theTargetsCanBeAmongTheColumns() throws IOException {
        double[][] both = IntStream.range(0, ROWS)
                .mapToObj(i -> new double[] {x[i][0], y[i][0], x[i][1], x[i][2]})
                .toArray(double[][]::new);
        assertFits(
                leastSquares("fit", "--data", save("both.npy", both), "--targets", 2),
                IntStream.range(0, ROWS).toArray());
    }

    @Test
    void rowsThatDoNotPairOffAreCounted() throws IOException {
        Run.of("fit", "--x", save("x.npy", x), "--y", save("y.npy", Arrays.copyOf(y, LATE)))
                .assertRefused(ROWS + " rows", LATE + " rows");
    }

    @OnEachBackend
    void predictionsKeepTheirOrderAndTheirGaps(Backend backend) throws IOException {
        // Some 3,200 rows make a block.
        Fit fit = Regression.using(Estimator.leastSquares())
                .fit(backend, Matrix.of(table(9, 3)), Matrix.of(table(9, 160)));
        double[][] rows = Arrays.copyOf(x, 14_000);
        double[] inMemory = fit.predict(backend, Matrix.of(rows)).toRowMajor();
        assertArrayEquals(predictions(fit, rows), inMemory, TOLERANCE);
        rows[7000][2] = Double.NaN;
        Path out = folder.resolve("out.npy");
        TableFormat lenient = TableFormat.detected().withDropMissing(true);
        Predictor.of(fit).withBackend(backend).withFormat(lenient).predictToFile(save("x.npy", rows), out);
        ByteBuffer saved = ByteBuffer.wrap(Files.readAllBytes(out)).order(ByteOrder.LITTLE_ENDIAN);
        assertTrue(new String(saved.array(), 0, 128, ISO_8859_1).contains("(14000, 160)"));
        double[] found = new double[(saved.limit() - 128) / Double.BYTES];
        saved.position(128).asDoubleBuffer().get(found);
        assertArrayEquals(predictions(fit, rows), found, TOLERANCE);
    }

    @Test
    void aPackedArrayLearnsItsLengthFromText() throws IOException {
        Path model = folder.resolve("model.json");
        leastSquares("fit", "--data", file("data.csv", "a,y|0,1|1,3|2,5"), "--targets", "y", "--out", model);
        Path out = folder.resolve("out.npy.gz");
        Run.of("predict", model, "--x", file("x.csv", "a|10|20"), "--out", out).output();
        assertArrayEquals(new double[] {21, 41}, Table.read(out).values().toRowMajor(), TOLERANCE);
        Path never = folder.resolve("never.npy");
        Run.of("predict", model, "--x", file("x.csv", "a|1e308"), "--out", never)
                .assertRefused("too large");
        assertFalse(Files.exists(never));
    }

    private static double[] predictions(Fit fit, double[][] rows) {
        double[][] a = fit.coefficients().toArray();
        double[] c = fit.intercept();
        return Arrays.stream(rows)
                .flatMapToDouble(row -> IntStream.range(0, c.length)
                        .mapToDouble(j -> c[j] + a[j][0] * row[0] + a[j][1] * row[1] + a[j][2] * row[2]))
                .toArray();
    }

    private void assertFits(Fit found, int[] rows) {
        OLSMultipleLinearRegression reference = new OLSMultipleLinearRegression();
        reference.newSampleData(
                Arrays.stream(rows).mapToDouble(i -> y[i][0]).toArray(),
                Arrays.stream(rows).mapToObj(i -> x[i]).toArray(double[][]::new));
        double[] expected = reference.estimateRegressionParameters();
        assertEquals(rows.length, found.samples());
        assertEquals(expected[0], found.intercept()[0], TOLERANCE);
        assertCoefficients(found, Arrays.copyOfRange(expected, 1, expected.length));
    }

    /** Of numbers that a float holds exactly. */
    private double[][] table(int rows, int columns) {
        double[][] table = new double[rows][columns];
        Arrays.stream(table).forEach(row -> Arrays.setAll(row, j -> random.nextFloat()));
        return table;
    }

    private Path save(String name, double[][] table) throws IOException {
        return save(name, table, "<f8", false);
    }

    private Path save(String name, double[][] table, String type, boolean fortran) throws IOException {
        int rows = table.length;
        int columns = table[0].length;
        String fields = "{'descr': '" + type + "', 'fortran_order': " + (fortran ? "True" : "False") + ", 'shape': ("
                + rows + ", " + columns + ")}\n";
        ByteBuffer values = ByteBuffer.allocate(rows * columns * (type.endsWith("8") ? 8 : 4))
                .order(type.startsWith("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        for (int k = 0; k < rows * columns; k++) {
            double value = fortran ? table[k % rows][k / rows] : table[k / columns][k % columns];
            values = type.endsWith("8") ? values.putDouble(value) : values.putFloat((float) value);
        }
        Path path = folder.resolve(name);
        try (OutputStream file = Files.newOutputStream(path);
                OutputStream out = name.endsWith(".gz") ? new GZIPOutputStream(file) : file) {
            out.write(("\u0093NUMPY\1\0" + (char) fields.length() + "\0" + fields).getBytes(ISO_8859_1));
            out.write(values.array());
        }
        return path;
    }
}
