package org.rankfit.internal.summary;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.rankfit.Estimator;
import org.rankfit.Matrix;
import org.rankfit.Regression;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.seam.Engine;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.TestBackends;

/** Data of many blocks, against sums in exact arithmetic. */
class LongDataTest {
    /** Five blocks and a part, so no multiple of the workers. */
    private static final int ROWS = 21_013;

    private static final int WIDTH = 4;
    private static final int LATE = 14_500;
    private static final MathContext DIGITS = new MathContext(80);
    private static final Map<String, Case> CASES = new LinkedHashMap<>();
    private static final Map<String, Exact> EXACT = new ConcurrentHashMap<>();

    private interface Change {
        void apply(int i, double[] row);
    }

    /** The tolerance of a pivot is about ε times the condition, which a Gram matrix would square. */
    private record Case(double tolerance, Change change) {}

    /** A pivot is a column's residual norm, given the columns before it. */
    private record Exact(List<BigDecimal> means, List<Double> pivots) {}

    static {
        CASES.put("plain", new Case(1e-13, (i, row) -> {}));
        CASES.put("huge offsets", new Case(1e-13, (i, row) -> Arrays.setAll(row, j -> row[j] + 1e12 * (j + 1))));
        CASES.put("one drifting mean", new Case(1e-12, (i, row) -> row[1] += 1e9 + 50.0 * i));
        CASES.put("all means drift", new Case(1e-9, (i, row) -> Arrays.setAll(row, j -> row[j] + 100.0 * i)));
        CASES.put("a late jump", new Case(1e-7, (i, row) -> Arrays.setAll(row, j -> row[j] + (i > LATE ? 1e8 : 0))));
        CASES.put(
                "a late outlier", new Case(1e-8, (i, row) -> Arrays.setAll(row, j -> row[j] + (i == LATE ? 1e9 : 0))));
        CASES.put("nearly collinear", new Case(1e-9, (i, row) -> row[2] = row[0] + 1e-7 * row[2]));
        CASES.put("nearly noiseless", new Case(1e-9, (i, row) -> row[3] = row[0] - row[1] + 1e-7 * row[3]));
        CASES.put("collinear at first", new Case(1e-12, (i, row) -> row[2] = i < 9000 ? row[0] : row[2]));
        CASES.put("ill with a constant", new Case(1e-9, (i, row) -> {
            row[1] = 0.1;
            row[3] = row[0] + 1e-7 * row[3];
        }));
        CASES.put("ill in two ways", new Case(1e-9, (i, row) -> {
            row[2] = row[0] + 1e-7 * row[2];
            row[3] = i > LATE ? 1e7 * row[1] + row[3] : 1e-7 * row[3];
        }));
        CASES.put("constant", new Case(1e-13, (i, row) -> row[2] = 0.1));
        CASES.put("constant at first", new Case(1e-13, (i, row) -> row[1] = i < LATE ? 0.1 : row[1]));
        CASES.put("squares underflow", new Case(1e-13, (i, row) -> row[1] *= 0x1p-600));
        CASES.put("squares overflow late", new Case(1e-13, (i, row) -> row[1] *= i < LATE ? 1 : 0x1p520));
    }

    @OnEachBackend
    void aStreamKeepsItsDigits(Backend shared) {
        try (Backend backend = Backend.named(shared.name(), 3)) {
            CASES.forEach((name, given) ->
                    assertAgrees(name, false, streamed(DeviceAccess.engine(backend), rows(name), false)));
        }
    }

    @OnEachBackend
    void weightsCountInEveryBlock(Backend backend) {
        for (String name : List.of("huge offsets", "a late jump", "nearly collinear")) {
            assertAgrees(name, true, streamed(DeviceAccess.engine(backend), rows(name), true));
        }
    }

    @OnEachBackend
    void rowsInMemoryKeepTheirDigitsWithoutTheResidualsProducts(Backend backend) {
        try (Summariser summariser = new Summariser(DeviceAccess.engine(backend))) {
            for (String name : List.of("huge offsets", "nearly noiseless", "a late outlier", "constant")) {
                Dense rows = rows(name);
                Rows set = Rows.of(Blocks.columns(rows, 0, WIDTH - 1), Blocks.columns(rows, WIDTH - 1, 1));
                assertAgrees(
                        name, false, summariser.summarise(List.of(set), false).get(0));
            }
        }
    }

    @OnEachBackend
    void manyTargetsNeedOnlyTheirOwnSquares(Backend backend) {
        Random random = new Random(2);
        Dense x = new Dense(9000, 2, random.doubles(18_000).toArray());
        Dense y = new Dense(9000, 40, random.doubles(360_000).toArray());
        try (Summariser summariser = new Summariser(DeviceAccess.engine(backend))) {
            Moments moments =
                    summariser.summarise(List.of(Rows.of(x, y)), false).get(0);
            double[] norms = Blocks.columnNorms(moments.factor());
            for (int j = 0; j < y.columns(); j++) {
                double[] column = Blocks.columns(y, j, 1).values();
                double mean = Arrays.stream(column).average().orElseThrow();
                double squares =
                        Arrays.stream(column).map(v -> (v - mean) * (v - mean)).sum();
                assertEquals(Math.sqrt(squares), norms[2 + j], 1e-11);
            }
        }
    }

    @OnEachBackend
    void exactlyDependentColumnsLeaveOnlyRounding(Backend backend) {
        Dense rows = rows("plain");
        for (int i = 0; i < ROWS; i++) {
            rows.set(i, 0, i % 3 == 0 ? 1 : 0);
            rows.set(i, 1, 1 - rows.get(i, 0));
            rows.set(i, 3, rows.get(i, 2));
        }
        Dense factor = streamed(DeviceAccess.engine(backend), rows, false).factor();
        double[] norms = Blocks.columnNorms(factor);
        int ones = (ROWS + 2) / 3;
        assertEquals(Math.sqrt((double) ones * (ROWS - ones) / ROWS), norms[1], 1e-11);
        assertEquals(0, factor.get(1, 1), 1e-13 * norms[1]);
        assertEquals(0, factor.get(3, 3), 1e-13 * norms[3]);
        // The later columns must not feel what keeps the dependent one regular.
        double[] third = Blocks.columns(rows, 2, 1).values();
        double mean = Arrays.stream(third).average().orElseThrow();
        assertEquals(
                Math.sqrt(Arrays.stream(third).map(v -> (v - mean) * (v - mean)).sum()), norms[2], 1e-14 * norms[2]);
    }

    @Test
    void theWorkersGiveTheSameBitsEveryTime() {
        Dense rows = rows("one drifting mean");
        try (Backend backend = Backend.named(TestBackends.names().get(0), 3)) {
            double[] first =
                    streamed(DeviceAccess.engine(backend), rows, false).factor().values();
            for (int again = 0; again < 5; again++) {
                assertArrayEquals(
                        first,
                        streamed(DeviceAccess.engine(backend), rows, false)
                                .factor()
                                .values());
            }
        }
    }

    @OnEachBackend
    void aBadEntryInTheLastBlockIsNamed(Backend backend) {
        double[][] x = rows("plain").toArray();
        Matrix y = Matrix.of(x);
        x[ROWS - 1][1] = Double.NaN;
        Regression regression = Regression.using(Estimator.leastSquares());
        var refusal = assertThrows(IllegalArgumentException.class, () -> regression.fit(backend, Matrix.of(x), y));
        assertTrue(refusal.getMessage().contains("row " + ROWS), refusal.getMessage());
    }

    private static Dense rows(String name) {
        Random random = new Random(6);
        double[][] rows = new double[ROWS][WIDTH];
        for (int i = 0; i < ROWS; i++) {
            Arrays.setAll(rows[i], j -> random.nextGaussian());
            CASES.get(name).change.apply(i, rows[i]);
        }
        return Dense.of(rows);
    }

    /** The first rows have weight 1, as in a stream that gets weights only later. */
    private static double weight(int row, boolean weighted) {
        return weighted && row > 5000 ? 0.25 * (1 + row % 7) : 1;
    }

    private static Moments streamed(Engine engine, Dense rows, boolean weighted) {
        try (Accumulator accumulator = new Accumulator(engine, Schema.regression(WIDTH - 1, 1))) {
            for (int i = 0; i < ROWS; i++) {
                double[] x = Arrays.copyOf(rows.row(i), WIDTH - 1);
                accumulator.add(x, new double[] {rows.get(i, WIDTH - 1)}, weight(i, weighted));
            }
            return accumulator.moments();
        }
    }

    private static void assertAgrees(String name, boolean weighted, Moments found) {
        Exact exact = EXACT.computeIfAbsent(name + weighted, unused -> eliminate(gram(rows(name), weighted)));
        assertEquals(ROWS, found.count());
        Dense factor = found.factor();
        double[] norms = Blocks.columnNorms(factor);
        for (int j = 0; j < WIDTH; j++) {
            String place = name + ", column " + j;
            double error = new BigDecimal(found.anchor().get(0, j))
                    .add(new BigDecimal(found.offset().get(0, j)))
                    .subtract(exact.means.get(j))
                    .doubleValue();
            assertEquals(0, error, 1e-13 * norms[j] / Math.sqrt(ROWS), place);
            // The row of a constant column may hold a part of the next one's residual.
            double above = j > 0 && exact.pivots.get(j - 1) == 0 ? factor.get(j - 1, j) : 0;
            double pivot = exact.pivots.get(j);
            assertEquals(
                    pivot,
                    pivot == 0 ? norms[j] : Math.hypot(above, factor.get(j, j)),
                    CASES.get(name).tolerance * pivot,
                    place);
        }
    }

    /** The upper triangle for [1 | rows]. */
    private static BigDecimal[][] gram(Dense rows, boolean weighted) {
        BigDecimal[][] gram = new BigDecimal[WIDTH + 1][WIDTH + 1];
        Arrays.stream(gram).forEach(row -> Arrays.fill(row, BigDecimal.ZERO));
        BigDecimal[] z = new BigDecimal[WIDTH + 1];
        for (int i = 0; i < ROWS; i++) {
            double[] row = rows.row(i);
            Arrays.setAll(z, j -> j == 0 ? BigDecimal.ONE : new BigDecimal(row[j - 1]));
            for (int j = 0; j <= WIDTH; j++) {
                BigDecimal left = z[j].multiply(new BigDecimal(weight(i, weighted)));
                for (int k = j; k <= WIDTH; k++) {
                    gram[j][k] = gram[j][k].add(left.multiply(z[k]));
                }
            }
        }
        return gram;
    }

    private static Exact eliminate(BigDecimal[][] gram) {
        List<BigDecimal> means = Arrays.stream(gram[0], 1, WIDTH + 1)
                .map(sum -> sum.divide(gram[0][0], DIGITS))
                .toList();
        Double[] pivots = new Double[WIDTH + 1];
        for (int p = 0; p <= WIDTH; p++) {
            // What the divisions leave of a constant column is not positive.
            pivots[p] = gram[p][p].signum() <= 0
                    ? 0
                    : gram[p][p].round(DIGITS).sqrt(DIGITS).doubleValue();
            for (int j = p + 1; pivots[p] > 0 && j <= WIDTH; j++) {
                BigDecimal ratio = gram[p][j].divide(gram[p][p], DIGITS);
                for (int k = j; k <= WIDTH; k++) {
                    gram[j][k] = gram[j][k].subtract(ratio.multiply(gram[p][k]));
                }
            }
        }
        return new Exact(means, Arrays.asList(pivots).subList(1, WIDTH + 1));
    }
}
