package org.rankfit.internal.estimate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.estimate.ShrinkageRun.fit;
import static org.rankfit.internal.estimate.ShrinkageRun.squaredNorm;
import static org.rankfit.testing.Reference.assertClose;
import static org.rankfit.testing.Reference.gaussian;
import static org.rankfit.testing.Reference.withSingularValues;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.Estimator;
import org.rankfit.Matrix;
import org.rankfit.Regression;
import org.rankfit.SystemIdentification;
import org.rankfit.device.Backend;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.estimate.ShrinkageRun.Reduced;
import org.rankfit.internal.estimate.ShrinkageRun.Result;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;
import org.rankfit.testing.TestBackends;

class ShrinkageTest {
    private static final List<Double> UNKNOWN_AND_KNOWN = Arrays.asList(null, 1.0);

    private final Random random = new Random(1);

    /** The last four values are from a separate implementation of docs/shrinkage.md in NumPy 2.4.6. */
    @Tag("contract")
    @ParameterizedTest
    @CsvSource({
        "60, 6, 5, 2, 0, 1, 0.3, 2, 3.192827964356, 0.164095653026, 0.3183505007507",
        "60, 6, 5, 1, 0.6, 1, 0.3, 3, 2.450581938406, -0.1196101248097, -0.08856916219224",
        "60, 6, 5, 2, 0, 1, , 2, 3.192585424793, 0.164310017137, 0.317389558723",
        "60, 6, 5, 1, 0.6, 1, , 5, 2.452572294262, -0.07781832704196, -0.1087012862541",
        "60, 6, 5, 2, 0.9, 0.0001, , 5, 3.293976981918, -1.04541645117e-05, 0.1631662538504",
        "200, 6, 5, 1, 0.05, 0.0001, , 1, 2.058830736473, 3.06662480671e-06, -0.02063330583616",
        "12, 20, 30, 2, 0.3, 1, , 12, 11.3412352199, -0.04681418193589, 0.1224154396066",
        "14, 12, 1, 1, 0, 1, , 1, 0.4259238977356, 0.08755827348133, 0.1600301307067",
        "30, 4, 9, 1, 0.5, 1, 0.3, 1, 1.786720261989, 0.0006789039884517, -0.09363641203635",
        "400, 3, 4, 1, 0.1, 1, , 2, 1.565673707811, 0.01487530057129, 0.9911270858164",
    })
    void matchesNumPy(
            int n,
            int dx,
            int dy,
            int strong,
            double weak,
            double firstTargetUnit,
            Double sigma,
            int rank,
            double norm,
            double first,
            double last) {
        RealMatrix x = scaleColumns(uniform(12345, n, dx), j -> 1 + j / 4.0);
        RealMatrix b = uniform(777777, dx, strong)
                .multiply(uniform(4242424, strong, dy))
                .scalarMultiply(8)
                .add(uniform(99999, dx, dy).scalarMultiply(weak));
        RealMatrix y = scaleColumns(x.multiply(b).add(uniform(31415926, n, dy)), j -> j == 0 ? firstTargetUnit : 1);
        for (Backend backend : TestBackends.all()) {
            Result result = fit(backend, x, y, sigma);
            assertEquals(rank, result.rank());
            assertEquals(norm, result.coefficients().getFrobeniusNorm(), 1e-9 * norm);
            assertEquals(first, result.coefficients().getEntry(0, 0), 1e-9 * Math.abs(first));
            assertEquals(last, result.coefficients().getEntry(dx - 1, dy - 1), 1e-9 * Math.abs(last));
        }
    }

    /** With orthonormal features and one target, the likelihood peaks at the James-Stein share 1 − qσ²/‖W‖². */
    @OnEachBackend
    void oneTargetOnOrthonormalFeaturesIsJamesStein(Backend backend) {
        RealMatrix x = Reference.orthonormal(random, 100, 60);
        RealMatrix leastSquares = Reference.matrix(new double[60][1]).scalarAdd(2);
        Result result = fit(backend, x, x.multiply(leastSquares), 1.0);
        // The grid's spacing and the averaging move the share by less than 1%.
        assertClose(leastSquares.scalarMultiply(0.75), result.coefficients().getData(), 0.01);
    }

    @OnEachBackend
    void noiselessDataGivesTheExactMatrix(Backend backend) {
        for (int n : new int[] {13, 15, 100}) {
            for (double second : new double[] {1, 1e-7}) {
                RealMatrix b = withSingularValues(random, 12, 7, 2, second);
                RealMatrix x = scaleColumns(gaussian(random, n, 12), j -> 1 + j / 4.0);
                for (Double sigma : Arrays.asList(null, 0.0)) {
                    Result result = fit(backend, x, x.multiply(b), sigma);
                    assertEquals(2, result.rank(), "n = " + n + ", second value " + second + ", sigma " + sigma);
                    assertClose(b, result.coefficients().getData(), 1e-11);
                }
            }
        }
    }

    @OnEachBackend
    void noiselessDataIsExactWhateverTheFeaturesUnits(Backend backend) {
        RealMatrix units = MatrixUtils.createRealDiagonalMatrix(new double[] {1e-9, 1, 1e3, 1, 1e-4});
        RealMatrix x = gaussian(random, 40, 5);
        RealMatrix b = withSingularValues(random, 5, 4, 2, 1);
        Result result = fit(backend, x.multiply(units), x.multiply(b), null);
        assertEquals(2, result.rank());
        assertClose(b, units.multiply(result.coefficients()).getData(), 1e-9);
    }

    @OnEachBackend
    void zeroTargetsGetZeroCoefficients(Backend backend) {
        RealMatrix x = gaussian(random, 80, 6);
        RealMatrix y =
                scaleColumns(x.multiply(gaussian(random, 6, 4)).add(gaussian(random, 80, 4)), j -> j == 1 ? 0 : 1);
        for (Double sigma : UNKNOWN_AND_KNOWN) {
            Result result = fit(backend, x, y, sigma);
            assertEquals(3, result.rank());
            assertEquals(0, result.coefficients().getColumnVector(1).getNorm(), 1e-13);
            Result nothing = fit(backend, x, y.scalarMultiply(0), sigma);
            assertEquals(0, nothing.rank());
            assertEquals(0, nothing.coefficients().getFrobeniusNorm());
        }
    }

    @OnEachBackend
    void noFeaturesGiveRankZero(Backend backend) {
        try (Workspace workspace = Workspace.open(DeviceAccess.engine(backend), 1, 1)) {
            Conditions conditions =
                    new Conditions(workspace.scalar(9), workspace.scalar(8), workspace.identity(3), null, 0.05, false);
            Estimate estimate = Catalogue.SHRINKAGE.estimate(
                    Problem.of(workspace.filled(0, 0, 0), workspace.filled(0, 3, 0), conditions),
                    Method.ANY_RANK,
                    null);
            assertEquals(0, estimate.rank().downloadScalars()[0]);
            assertEquals(3, estimate.coefficients().columns());
        }
    }

    @OnEachBackend
    void followsTheUnitsOfXAndY(Backend backend) {
        RealMatrix x = gaussian(random, 40, 8);
        RealMatrix y = x.multiply(withSingularValues(random, 8, 5, 2, 0.5, 0.3)).add(gaussian(random, 40, 5));
        for (Double sigma : UNKNOWN_AND_KNOWN) {
            Result plain = fit(backend, x, y, sigma);
            for (double[] units : new double[][] {{3e-7, 7e9}, {1e60, 1e-60}, {1e120, 1e120}}) {
                Result scaled = fit(
                        backend,
                        x.scalarMultiply(units[0]),
                        y.scalarMultiply(units[1]),
                        sigma == null ? null : units[1]);
                assertEquals(plain.rank(), scaled.rank());
                RealMatrix back = scaled.coefficients().scalarMultiply(units[0] / units[1]);
                assertClose(plain.coefficients(), back.getData(), 1e-10);
            }
        }
    }

    @OnEachBackend
    void aSmallCleanTargetSurvivesLargeNoisyOnes(Backend backend) {
        RealMatrix x = gaussian(random, 80, 6);
        RealMatrix b = scaleColumns(gaussian(random, 6, 4), j -> j == 3 ? 1e-6 : 0);
        RealMatrix y = x.multiply(b).add(scaleColumns(gaussian(random, 80, 4), j -> j == 3 ? 1e-8 : 1));
        RealMatrix small = fit(backend, x, y, null).coefficients().getColumnMatrix(3);
        assertClose(b.getColumnMatrix(3), small.getData(), 0.05);
    }

    @OnEachBackend
    void aFeatureInSmallUnitsKeepsItsEffect(Backend backend) {
        RealMatrix x = scaleColumns(gaussian(random, 60, 2), j -> j == 0 ? 3000 : 0.5);
        RealMatrix y = x.multiply(Reference.matrix(new double[][] {{0.001}, {3}}))
                .add(gaussian(random, 60, 1).scalarMultiply(2.5));
        double plain = Reference.leastSquares(x, y).getEntry(1, 0);
        assertEquals(plain, fit(backend, x, y, null).coefficients().getEntry(1, 0), 0.2 * plain);
    }

    /** There interpolation has errors without a finite mean. */
    @OnEachBackend
    void asManyRowsAsFeaturesAreNotInterpolated(Backend backend) {
        double error = 0;
        for (int trial = 0; trial < 40; trial++) {
            RealMatrix x = gaussian(random, 12, 12);
            RealMatrix b = withSingularValues(random, 12, 3, 1);
            error += squaredNorm(fit(backend, x, x.multiply(b).add(gaussian(random, 12, 3)), null)
                    .coefficients()
                    .subtract(b));
        }
        // Zero would have the error 1.
        assertTrue(error / 40 < 2, "mean error " + error / 40);
    }

    @OnEachBackend
    void aRankLimitKeepsTheLeadingFittedDirections(Backend backend) {
        for (int n : new int[] {80, 7}) {
            RealMatrix x = scaleColumns(gaussian(random, n, 9), j -> 1 + j);
            RealMatrix y = x.multiply(withSingularValues(random, 9, 5, 3, 2, 1))
                    .add(gaussian(random, n, 5).scalarMultiply(0.1));
            Result free = fit(backend, x, y, 0.1);
            Result cut = ShrinkageRun.fitWith(
                    backend,
                    x,
                    y,
                    Regression.using(Estimator.named("shrinkage", 2))
                            .withIntercept(false)
                            .withSigma(0.1));
            assertEquals(2, cut.rank());
            assertClose(
                    free.coefficients().multiply(Reference.rightProjector(x.multiply(free.coefficients()), 2)),
                    cut.coefficients().getData(),
                    1e-9);
        }
    }

    @OnEachBackend
    void calendarColumnsDoNotMakeASystemExplode(Backend backend) {
        double[][] states = new double[300][];
        for (int t = 0; t < states.length; t++) {
            int month = t % 12 + 1;
            int year = 1990 + t / 12;
            double level = 350 + 0.15 * t + 3 * Math.sin(month * Math.PI / 6) + 0.3 * random.nextGaussian();
            states[t] = new double[] {year, month, Math.rint(1e4 * (year + (month - 0.5) / 12)) / 1e4, level};
        }
        for (int lags = 1; lags <= 3; lags++) {
            double radius = SystemIdentification.using(Estimator.shrinkage())
                    .withLags(lags)
                    .fit(backend, Matrix.of(states))
                    .spectralRadius();
            assertEquals(1, radius, 0.005, lags + " lags");
        }
    }

    @OnEachBackend
    void randomWalksAreShrunkTowardsTheirLastState(Backend backend) {
        double[][] states = gaussian(random, 60, 8).getData();
        for (int t = 1; t < states.length; t++) {
            for (int j = 0; j < 8; j++) {
                states[t][j] += states[t - 1][j];
            }
        }
        double[] errors = Stream.of(Estimator.shrinkage(), Estimator.leastSquares())
                .map(estimator -> SystemIdentification.using(estimator)
                        .fit(backend, Matrix.of(states))
                        .coefficients())
                .mapToDouble(a ->
                        squaredNorm(Reference.matrix(a.toArray()).subtract(MatrixUtils.createRealIdentityMatrix(8))))
                .toArray();
        assertTrue(errors[0] < 0.5 * errors[1], Arrays.toString(errors));
    }

    @OnEachBackend
    void findsAClearRank(Backend backend) {
        for (Double sigma : UNKNOWN_AND_KNOWN) {
            List<Result> results = fit(backend, trials(withSingularValues(random, 12, 9, 3, 2, 1), 50), sigma);
            assertTrue(results.stream().allMatch(result -> result.rank() >= 3));
            assertTrue(results.stream().filter(result -> result.rank() == 3).count() >= 46);
        }
    }

    @OnEachBackend
    void pureNoiseGivesNextToNothing(Backend backend) {
        List<Reduced> trials = trials(MatrixUtils.createRealMatrix(12, 9), 50);
        // E‖Ā‖² = dx dy / (n − dx − 1) for Gaussian rows.
        double leastSquares = 12 * 9 / 87.0;
        for (Double sigma : UNKNOWN_AND_KNOWN) {
            List<Result> results = fit(backend, trials, sigma);
            assertTrue(results.stream().filter(result -> result.rank() == 0).count() >= 42);
            double error = results.stream()
                    .mapToDouble(result -> squaredNorm(result.coefficients()))
                    .average()
                    .orElseThrow();
            assertTrue(error < 0.01 * leastSquares, "mean error " + error);
        }
    }

    @OnEachBackend
    void theRankIsThatOfTheCoefficients(Backend backend) {
        List<Reduced> trials = trials(withSingularValues(random, 12, 9, 2, 0.45, 0.4, 0.35, 0.3), 30);
        for (Double sigma : UNKNOWN_AND_KNOWN) {
            List<Result> results = fit(backend, trials, sigma);
            assertTrue(results.stream().anyMatch(result -> result.rank() == 9));
            assertTrue(results.stream().anyMatch(result -> result.rank() < 9));
            for (Result result : results) {
                double[] values = Reference.singularValues(result.coefficients());
                assertEquals(
                        (double) Arrays.stream(values)
                                .filter(value -> value > 1e-10)
                                .count(),
                        result.rank());
            }
        }
    }

    @OnEachBackend
    void itemsDoNotAffectEachOther(Backend backend) {
        List<Reduced> items = new ArrayList<>(trials(withSingularValues(random, 12, 9, 3, 2, 1), 2));
        items.addAll(trials(MatrixUtils.createRealMatrix(12, 9), 2));
        // Only this one needs the second metric.
        RealMatrix unlike = scaleColumns(gaussian(random, 100, 12), j -> 1 + j);
        items.add(Reduced.of(unlike, unlike.multiply(gaussian(random, 12, 9)).add(gaussian(random, 100, 9))));
        items.get(1).projected().setEntry(2, 2, Double.NaN);
        for (Double sigma : UNKNOWN_AND_KNOWN) {
            List<Result> together = fit(backend, items, sigma);
            assertTrue(Double.isNaN(together.get(1).rank()));
            assertFalse(Double.isFinite(together.get(1).coefficients().getEntry(0, 0)));
            for (int i : new int[] {0, 2, 3, 4}) {
                Result alone = fit(TestBackends.shared("ejml"), List.of(items.get(i)), sigma)
                        .get(0);
                assertEquals(alone.rank(), together.get(i).rank());
                assertClose(alone.coefficients(), together.get(i).coefficients().getData(), 1e-9);
            }
        }
    }

    /** 100 rows each, with unit noise. */
    private List<Reduced> trials(RealMatrix b, int count) {
        List<Reduced> trials = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            RealMatrix x = gaussian(random, 100, b.getRowDimension());
            trials.add(Reduced.of(x, x.multiply(b).add(gaussian(random, 100, b.getColumnDimension()))));
        }
        return trials;
    }

    private static RealMatrix scaleColumns(RealMatrix matrix, IntToDoubleFunction scale) {
        return matrix.multiply(MatrixUtils.createRealDiagonalMatrix(IntStream.range(0, matrix.getColumnDimension())
                .mapToDouble(scale)
                .toArray()));
    }

    /** Lehmer's generator, which any language reproduces, on [−0.5, 0.5]. */
    private static RealMatrix uniform(long seed, int rows, int columns) {
        double[][] values = new double[rows][columns];
        long state = seed;
        for (double[] row : values) {
            for (int j = 0; j < columns; j++) {
                state = state * 48271 % Integer.MAX_VALUE;
                row[j] = (double) state / Integer.MAX_VALUE - 0.5;
            }
        }
        return Reference.matrix(values);
    }
}
