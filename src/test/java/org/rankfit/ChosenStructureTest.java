package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.Samples.assertClose;
import static org.rankfit.Samples.assertRefused;
import static org.rankfit.Samples.assertWarns;
import static org.rankfit.Samples.beside;
import static org.rankfit.Samples.columns;
import static org.rankfit.Samples.filled;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.real;
import static org.rankfit.Samples.rows;
import static org.rankfit.Samples.scaleColumns;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;
import org.rankfit.testing.TestBackends;

/** Lags of the inputs, chosen lags, hidden states and stability, on plants whose truth is known. */
class ChosenStructureTest {
    private static final SystemIdentification ONE_LAG = SystemIdentification.using(Estimator.shrinkage());
    private static final SystemIdentification LAGS = ONE_LAG.withAutoLags().withMaxLags(12);
    private static final SystemIdentification ORDER = ONE_LAG.withAutoOrder().withMaxLags(12);

    /** The poles of {@link #loop}: the roots of z² − 1.5 z + 0.7. */
    private static final double[] POLES = {0.75, Math.sqrt(0.1375), 0.75, -Math.sqrt(0.1375)};

    private final Backend backend = TestBackends.shared(TestBackends.names().get(0));

    private record Log(RealMatrix y, RealMatrix u) {
        SystemFit fit(Backend backend, SystemIdentification settings) {
            return settings.fit(backend, matrix(y), matrix(u));
        }
    }

    /** A second-order plant with the gain 7.5 + direct, under u[t] = signal − now · y[t] − late · y[t−1]. */
    private static Log loop(int rows, double noise, double signal, double now, double late, double direct) {
        Random random = new Random(1);
        double[] y = new double[rows];
        double[] u = new double[rows];
        double[] z = {0, 0};
        for (int t = 1; t < rows; t++) {
            double e = noise * random.nextGaussian();
            u[t] = signal * random.nextGaussian() - late * y[t - 1] - now * (z[0] + e);
            y[t] = z[0] + direct * u[t] + e;
            z = new double[] {1.5 * z[0] + z[1] + u[t] + 0.6 * e, -0.7 * z[0] + 0.5 * u[t] - 0.3 * e};
        }
        return new Log(MatrixUtils.createColumnRealMatrix(y), MatrixUtils.createColumnRealMatrix(u));
    }

    /** y[t+1] = 0.7 y[t] + 2 u[t−3] + noise. */
    private static Log delayed(double noise) {
        RealMatrix u = Reference.gaussian(new Random(2), 600, 1);
        RealMatrix drive = Reference.gaussian(new Random(3), 600, 1).scalarMultiply(noise);
        for (int t = 3; t < 600; t++) {
            drive.addToEntry(t, 0, 2 * u.getEntry(t - 3, 0));
        }
        return new Log(SystemIdentificationTest.run(filled(1, 1, 0.7), drive), u);
    }

    private static double gain(SystemFit fit) {
        return fit.frequencyResponse(new double[] {0}).values().get(0, 1);
    }

    @Test
    void inputLagsAndFeedthroughAreLeastSquaresOverAllTrajectories() {
        Log log = loop(80, 0.5, 1, 0, 0, 1);
        RealMatrix all = beside(
                rows(log.y, 2, 79),
                rows(log.u, 2, 79),
                rows(log.u, 1, 78),
                rows(log.u, 0, 77),
                rows(log.u, 3, 80),
                filled(77, 1, 1),
                rows(log.y, 3, 80));
        // The first trajectory lacks its last input, so neither its last state nor the second's first three are
        // predicted.
        RealMatrix kept = all.getSubMatrix(
                IntStream.range(0, 77).filter(i -> i < 36 || i >= 40).toArray(),
                IntStream.range(0, 7).toArray());
        RealMatrix expected = Reference.leastSquares(columns(kept, 0, 6), columns(kept, 6, 7));
        SystemFit fit = SystemIdentification.using(Estimator.leastSquares())
                .withInputLags(3)
                .withFeedthrough(true)
                .fit(
                        backend,
                        List.of(matrix(rows(log.y, 0, 40)), matrix(rows(log.y, 40, 80))),
                        List.of(matrix(rows(log.u, 0, 39)), matrix(rows(log.u, 40, 80))));
        SystemFit loaded = (SystemFit) Fit.fromJson(fit.toJson());
        assertClose(
                rows(expected, 0, 5).transpose(),
                beside(
                        real(loaded.coefficients()),
                        real(loaded.inputCoefficients()),
                        real(loaded.feedthrough().orElseThrow())),
                1e-10);
        assertClose(columns(kept, 0, 6).multiply(expected), loaded.predict(matrix(columns(kept, 0, 5))), 1e-10);
        assertEquals(List.of("u1", "u1[t-1]", "u1[t-2]", "u1[t+1]"), loaded.inputColumns());
        assertTrue(fit.toJson().contains("\"format\": 2"));
    }

    @OnEachBackend
    void aDelayIsPointedOutAndThenFound(Backend backend) {
        Log log = delayed(0.05);
        assertWarns(log.fit(backend, ONE_LAG), "not white", "'u1' 4 steps earlier", "`withAutoLags`");
        SystemFit fit = log.fit(backend, LAGS);
        assertEquals(2, fit.inputCoefficients().get(0, 3), 0.01);
        assertEquals(2 / 0.3, gain(fit), 0.05);
        assertEquals(List.of(), fit.warnings());
        assertTrue(fit.feedthrough().isEmpty());
    }

    @Test
    void dataWithoutNoiseGetsItsOwnLagsAndOrder() {
        SystemFit fit = delayed(0).fit(backend, LAGS);
        assertArrayEquals(new double[] {0.7}, fit.coefficients().toRowMajor(), 1e-9);
        assertArrayEquals(new double[] {0, 0, 0, 2}, fit.inputCoefficients().toRowMajor(), 1e-9);
        SystemFit hidden = loop(300, 0, 1, 0, 0, 0.5).fit(backend, ORDER);
        assertArrayEquals(POLES, hidden.eigenvalues().toRowMajor(), 1e-7);
        assertEquals(0.5, hidden.stateSpace().d().get(0, 0), 1e-7);
        assertEquals(List.of(), hidden.warnings());
    }

    @Test
    void whiteResidualsGetNoWarningEvenWithBurstsOfNoise() {
        for (int seed = 0; seed < 40; seed++) {
            RealMatrix noise = Reference.gaussian(new Random(seed), 400, 3);
            noise.setSubMatrix(rows(noise, 100, 130).scalarMultiply(20).getData(), 100, 0);
            RealMatrix states = SystemIdentificationTest.run(
                    MatrixUtils.createRealDiagonalMatrix(new double[] {0.8, 0.5, -0.3}), noise);
            SystemFit fit = SystemIdentification.using(Estimator.leastSquares()).fit(backend, matrix(states));
            assertEquals(List.of(), fit.warnings());
        }
    }

    @Test
    void theWarningSurvivesALongQuietStartAndAMerge() {
        Log log = delayed(0.05);
        Summary[] halves = new Summary[2];
        try (TrajectoryBuilder builder = ONE_LAG.trajectoryBuilder(backend, List.of("y"), List.of("u"))) {
            for (int t = 0; t < 30_000; t++) {
                double awake = t < 10_000 ? 0 : 1;
                builder.add(
                        new double[] {awake * log.y.getEntry(t % 600, 0)},
                        new double[] {awake * log.u.getEntry(t % 600, 0)});
                halves[0] = t == 5000 ? builder.cut() : halves[0];
            }
            halves[1] = builder.build();
        }
        assertWarns(ONE_LAG.fit(backend, halves[0].merge(backend, halves[1])), "not white");
    }

    @OnEachBackend
    void hiddenStatesFindThePlantInOpenAndClosedLoop(Backend backend) {
        for (Log log :
                List.of(loop(3000, 0.5, 1, 0, 0, 0), loop(3000, 0.5, 1, 0, 0.1, 0), loop(3000, 0.5, 0.5, 0.15, 0, 0))) {
            SystemFit fit = log.fit(backend, ORDER);
            assertArrayEquals(POLES, fit.eigenvalues().toRowMajor(), 0.015);
            assertEquals(7.5, gain(fit), 0.4);
            assertEquals(0, fit.stateSpace().d().get(0, 0));
            assertTrue(fit.orderSpectrum()[2] < fit.orderThreshold().orElseThrow());
            assertEquals(
                    0.5, fit.validate(matrix(log.y), matrix(log.u)).oneStep().error()[0], 0.02);
        }
    }

    @Test
    void feedthroughIsToldFromAController() {
        assertEquals(
                1,
                loop(2000, 0.5, 1, 0, 0.1, 1)
                        .fit(backend, LAGS)
                        .feedthrough()
                        .orElseThrow()
                        .get(0, 0),
                0.05);
        SystemFit controlled = loop(2000, 0.5, 0.5, 0.15, 0, 0).fit(backend, LAGS);
        assertTrue(controlled.feedthrough().isEmpty());
        assertWarns(controlled, "controller", "`withFeedthrough`");
        assertWarns(loop(500, 0.5, 0, 0.15, 0, 0).fit(backend, LAGS), "follow exactly", "'u1'", "test signal");
    }

    @Test
    void unitsAndOffsetsChangeNothing() {
        Log one = loop(600, 0.5, 1, 0, 0, 0);
        Log log = new Log(beside(one.y, delayed(1).y), beside(one.u, delayed(1).u));
        Log other =
                new Log(scaleColumns(log.y.scalarAdd(1e6), 1e-9, 1e7), scaleColumns(log.u.scalarAdd(-1e4), 1e5, 1e-3));
        for (SystemIdentification settings : List.of(LAGS, ORDER)) {
            double[] expected = log.fit(backend, settings)
                    .validate(matrix(log.y), matrix(log.u))
                    .freeRun()
                    .error();
            double[] errors = other.fit(backend, settings)
                    .validate(matrix(other.y), matrix(other.u))
                    .freeRun()
                    .error();
            assertArrayEquals(expected, new double[] {errors[0] / 1e-9, errors[1] / 1e7}, 1e-4);
        }
    }

    @Test
    void aNoisyRotationHasItsPolesOnTheUnitCircle() {
        RealMatrix y = Reference.gaussian(new Random(4), 1500, 2).scalarMultiply(0.2);
        for (int t = 0; t < 1500; t++) {
            y.setRow(t, new double[] {y.getEntry(t, 0) + Math.cos(0.2 * t), y.getEntry(t, 1) + Math.sin(0.2 * t)});
        }
        Matrix poles = ORDER.withMaxLags(25).fit(backend, matrix(y)).eigenvalues();
        assertArrayEquals(new double[] {Math.cos(0.2), Math.sin(0.2)}, poles.toArray()[0], 0.004);
    }

    @Test
    void manyStatesWithFewRowsKeepTheirOwnPast() {
        RealMatrix a = MatrixUtils.createRealIdentityMatrix(120).scalarMultiply(0.6);
        RealMatrix y = SystemIdentificationTest.run(a, Reference.gaussian(new Random(5), 200, 120));
        SystemFit fit = ONE_LAG.withAutoLags().withMaxLags(2).fit(backend, matrix(rows(y, 0, 100)));
        double[] errors = fit.validate(matrix(rows(y, 100, 200))).oneStep().error();
        assertEquals(1, Arrays.stream(errors).average().orElseThrow(), 0.04);
    }

    @Test
    void theWindowFollowsTheLengthOfTheTrajectories() {
        Log log = loop(1000, 0.5, 1, 0, 0, 0);
        for (int[] lengthAndLags : new int[][] {{1000, 40}, {10, 5}, {2, 1}}) {
            try (TrajectoryBuilder builder =
                    ONE_LAG.withAutoLags().trajectoryBuilder(backend, List.of("y"), List.of("u"))) {
                for (int t = 0; t < 1000; t++) {
                    (t % lengthAndLags[0] == 0 ? builder.endTrajectory() : builder)
                            .add(log.y.getRow(t), log.u.getRow(t));
                }
                assertEquals(lengthAndLags[1], builder.build().lags());
                assertEquals(
                        1000 - 1000 / lengthAndLags[0] * lengthAndLags[1],
                        builder.build().samples());
            }
        }
    }

    @OnEachBackend
    void anUnstableEstimateIsMadeStableAndKeepsItsOtherPole(Backend backend) {
        RealMatrix a = Reference.matrix(new double[][] {{1.02, 0.1}, {0, 0.5}});
        Matrix y = matrix(SystemIdentificationTest.run(a, Reference.gaussian(new Random(6), 300, 2)));
        SystemIdentification plain = SystemIdentification.using(Estimator.leastSquares());
        SystemIdentification reduced =
                SystemIdentification.using(Estimator.reducedRank(1)).withLags(2);
        for (SystemIdentification settings : List.of(plain, reduced, LAGS, ORDER, ORDER.withOrder(3))) {
            assertWarns(settings.fit(backend, y), "not stable", "`withStable`");
            SystemFit fit = settings.withStable(true).fit(backend, y);
            assertWarns(fit, "spectral radius of 1.0");
            EigenDecomposition poles =
                    new EigenDecomposition(real(fit.stateSpace().a()));
            double radius = IntStream.range(0, fit.stateSpace().order())
                    .mapToDouble(i -> Math.hypot(poles.getRealEigenvalue(i), poles.getImagEigenvalue(i)))
                    .max()
                    .orElseThrow();
            assertEquals(1 / 1.02, radius, 0.01);
            assertEquals(radius, fit.spectralRadius(), 1e-9);
        }
        assertEquals(
                plain.fit(backend, y).eigenvalues().get(1, 0),
                plain.withStable(true).fit(backend, y).eigenvalues().get(1, 0),
                1e-9);
    }

    @Test
    void hiddenStatesAreSavedAndEstimatedFromAShortHistory(@TempDir Path folder) throws IOException {
        Log log = loop(320, 0, 1, 0, 0, 0.5);
        SystemFit fit = new Log(rows(log.y, 0, 300), rows(log.u, 0, 300))
                .fit(backend, ORDER)
                .withSampleTime(0.5, "s");
        for (String name : List.of("model.json", "model.npz")) {
            fit.save(folder.resolve(name));
            SystemFit loaded = (SystemFit) Fit.load(folder.resolve(name));
            assertClose(
                    rows(log.y, 310, 320),
                    loaded.forecast(matrix(rows(log.y, 307, 310)), matrix(rows(log.u, 307, 320)), 10),
                    1e-6);
            assertEquals(0.5, loaded.sampleTime());
            assertArrayEquals(new double[] {1, 0}, loaded.mode(0).toRowMajor(), 1e-12);
        }
        assertRefused(() -> fit.forecast(matrix(log.y), matrix(log.u)), "forecast(states, inputs, steps)");
        assertRefused(() -> fit.forecast(matrix(log.y), matrix(log.u), 1), "321 rows");
    }

    @Test
    void whiteNoiseHasNoHiddenState(@TempDir Path folder) throws IOException {
        Matrix y = matrix(Reference.gaussian(new Random(7), 300, 2).scalarAdd(5));
        ORDER.fit(backend, y).save(folder.resolve("model.npz"));
        SystemFit fit =
                (SystemFit) Fit.fromJson(Fit.load(folder.resolve("model.npz")).toJson());
        assertEquals(0, fit.stateSpace().order());
        assertArrayEquals(new double[] {5, 5}, fit.forecast(y, 1).toRowMajor(), 0.2);
        assertArrayEquals(
                new double[] {1.96, 1.96}, fit.forecastMargins(3, 0.95).toArray()[2], 0.2);
        assertFalse(LAGS.fit(backend, y).hasHiddenStates());
    }

    @Test
    void anotherEstimatorRunsAtTheChosenLags() {
        Log log = delayed(0.05);
        SystemFit fit = log.fit(
                backend,
                SystemIdentification.using(Estimator.leastSquares())
                        .withAutoLags()
                        .withMaxLags(6));
        assertEquals(log.fit(backend, LAGS.withMaxLags(6)).inputLags(), fit.inputLags());
        assertTrue(fit.certifiedRank().isPresent());
        assertEquals(2 / 0.3, gain(fit), 0.05);
    }

    @Test
    void contradictionsAreRefused() {
        Log log = delayed(1);
        assertRefused(() -> log.fit(backend, LAGS.withInputLags(2)), "`withInputLags`", "`withMaxLags`");
        assertRefused(() -> log.fit(backend, ONE_LAG.withMaxLags(2)), "`withLags`");
        assertRefused(() -> log.fit(backend, ORDER.withSigma(1)), "`withSigma`");
        assertRefused(() -> ONE_LAG.withFeedthrough(true).fit(backend, matrix(log.y)), "needs inputs");
        assertRefused(() -> LAGS.fit(backend, matrix(rows(log.y, 0, 14))), "4 transitions", "`withMaxLags`");
        assertRefused(() -> LAGS.compare(backend, List.of(matrix(log.y)), List.of(), 3), "given lags");
        try (TrajectoryBuilder builder =
                ONE_LAG.withInputLags(2).trajectoryBuilder(backend, List.of("y"), List.of("u"))) {
            assertRefused(() -> ONE_LAG.fit(backend, builder.build()), "withInputLags(2)");
        }
    }
}
