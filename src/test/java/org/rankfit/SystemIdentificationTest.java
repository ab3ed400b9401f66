package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.Samples.LSE;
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
import static org.rankfit.Samples.terms;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.rankfit.Samples.Data;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;
import org.rankfit.testing.TestBackends;

class SystemIdentificationTest {
    private static final SystemIdentification PLAIN = SystemIdentification.using(Estimator.leastSquares());
    private static final RealMatrix A = Reference.withSingularValues(new Random(0), 3, 3, 0.9, 0.6);

    private final Backend backend = TestBackends.shared(TestBackends.names().get(0));

    /** x_{t+1} = a x_t + drive_t, from a first state of ones. */
    static RealMatrix run(RealMatrix a, RealMatrix drive) {
        RealMatrix states = filled(drive.getRowDimension(), a.getRowDimension(), 1);
        for (int t = 1; t < drive.getRowDimension(); t++) {
            states.setRowVector(t, a.operate(states.getRowVector(t - 1)).add(drive.getRowVector(t - 1)));
        }
        return states;
    }

    private static RealMatrix noise(long seed, int rows, int columns) {
        return Reference.gaussian(new Random(seed), rows, columns);
    }

    @OnEachBackend
    void lagsAndInputsLineUp(Backend backend) {
        RealMatrix u = noise(1, 50, 2);
        RealMatrix s = run(A, u.multiply(noise(2, 2, 3)).add(noise(3, 50, 3)));
        RealMatrix design = beside(rows(s, 1, 49), rows(s, 0, 48), rows(u, 1, 49), filled(48, 1, 1));
        RealMatrix expected = Reference.leastSquares(design, rows(s, 2, 50)).transpose();
        SystemFit fit = PLAIN.withLags(2).fit(backend, matrix(s), matrix(rows(u, 0, 49)));
        assertClose(
                expected,
                beside(real(fit.coefficients()), real(fit.inputCoefficients()), columns(terms(fit), 6, 7)),
                1e-11);
        assertEquals(List.of("x1", "x2", "x3", "x1[t-1]", "x2[t-1]", "x3[t-1]"), fit.features());
        assertClose(design.multiply(expected.transpose()), fit.predict(matrix(columns(design, 0, 8))), 1e-11);

        RealMatrix one = filled(1, 1, 1);
        RealMatrix first =
                beside(rows(s, 49, 50), rows(s, 48, 49), rows(u, 0, 1), one).multiply(expected.transpose());
        RealMatrix second = beside(first, rows(s, 49, 50), rows(u, 1, 2), one).multiply(expected.transpose());
        assertClose(
                Reference.matrix(new double[][] {first.getRow(0), second.getRow(0)}),
                fit.forecast(matrix(s), matrix(rows(u, 0, 2))),
                1e-11);
        assertRefused(() -> fit.forecast(matrix(s), 2), "`forecast(states, inputs)`", "u2");
        assertRefused(() -> fit.forecast(matrix(rows(s, 0, 1)), matrix(u)), "2 rows");
    }

    @OnEachBackend
    void theThresholdIsThatOfASystem(Backend backend) {
        RealMatrix s = run(A, noise(4, 400, 3));
        SystemFit fit = SystemIdentification.using(Estimator.thresholded())
                .withSigma(1)
                .withIntercept(false)
                .fit(backend, matrix(s));
        double threshold = 2 * Math.sqrt(3 + Math.log(20)) / Reference.singularValues(rows(s, 0, 399))[2];
        assertEquals(threshold, fit.threshold().orElseThrow(), 1e-12);
        assertEquals(2, fit.rank());
        assertTrue(fit.errorBound().orElseThrow().assumptions().toString().contains("no guarantee"));
    }

    @Test
    void trajectoriesAreNotJoinedHoweverTheyArrive() {
        RealMatrix s = run(A, noise(5, 61, 3));
        int[] starts = IntStream.range(0, 60).filter(t -> t != 24 && t != 25).toArray();
        int[] all = {0, 1, 2};
        RealMatrix expected = new Data(
                        s.getSubMatrix(starts, all),
                        s.getSubMatrix(Arrays.stream(starts).map(t -> t + 1).toArray(), all),
                        A)
                .leastSquares();
        List<Matrix> runs = List.of(matrix(rows(s, 0, 25)), matrix(rows(s, 25, 26)), matrix(rows(s, 26, 61)));
        assertClose(expected, PLAIN.fit(backend, runs, List.of()).coefficients(), 1e-12);
        List<String> names = List.of("a", "b", "c");
        try (TrajectoryBuilder stream = PLAIN.trajectoryBuilder(backend, names, List.of());
                TrajectoryBuilder pairs = PLAIN.trajectoryBuilder(backend, names, List.of())) {
            IntStream.range(0, 25).forEach(t -> stream.add(s.getRow(t)));
            assertRefused(() -> stream.add(new double[] {1, Double.NaN, 1}), "endTrajectory");
            stream.endTrajectory();
            IntStream.range(26, 40).forEach(t -> stream.add(s.getRow(t)));
            Summary early = stream.cut();
            IntStream.range(40, 61).forEach(t -> stream.add(s.getRow(t)));
            Arrays.stream(starts).forEach(t -> pairs.addTransition(s.getRow(t), new double[0], s.getRow(t + 1), 1));
            for (Outcome<SystemFit> outcome :
                    PLAIN.fitAll(backend, List.of(early.merge(backend, stream.build()), pairs.build()))) {
                assertClose(expected, outcome.fit().coefficients(), 1e-12);
                assertEquals(58, outcome.fit().samples());
            }
            assertRefused(() -> LSE.fit(backend, early), "SystemIdentification");
            assertRefused(() -> PLAIN.withLags(2).fit(backend, early), "withLags(1)");
        }
    }

    @OnEachBackend
    void inputsMayBeConstantCollinearOrFeedback(Backend backend) {
        RealMatrix u = noise(6, 80, 1);
        RealMatrix s = run(A, u.multiply(filled(1, 3, 1)).add(noise(7, 80, 3)));
        SystemFit plain = PLAIN.fit(backend, matrix(s), matrix(u));
        SystemFit fit = PLAIN.fit(backend, matrix(s), matrix(beside(u, filled(80, 1, 3), u)));
        assertClose(terms(plain), terms(fit), 1e-11);
        assertClose(
                real(plain.inputCoefficients()).multiply(Reference.matrix(new double[][] {{0.5, 0, 0.5}})),
                fit.inputCoefficients(),
                1e-11);
        assertWarns(fit, "Constant inputs", "u2");
        assertWarns(fit, "Collinear inputs", "u1", "u3");

        SystemFit closed =
                PLAIN.fit(backend, matrix(s), matrix(beside(u, columns(s, 1, 2).scalarMultiply(-0.3))));
        assertClose(scaleColumns(real(plain.coefficients()), 1, 0, 1), closed.coefficients(), 1e-11);
        assertClose(
                columns(terms(plain), 1, 2).scalarMultiply(-1 / 0.3),
                columns(real(closed.inputCoefficients()), 1, 2),
                1e-11);
        assertWarns(closed, "feedback", "x2");
    }

    @Test
    void statesThatOnlyFollowTheInputsHaveRankZero() {
        RealMatrix u = noise(8, 40, 4);
        SystemFit fit =
                PLAIN.withLags(2).fit(backend, matrix(run(filled(3, 3, 0), u.multiply(noise(9, 4, 3)))), matrix(u));
        assertEquals(0, fit.rank());
        assertEquals(0, fit.spectralRadius(), 1e-6);
    }

    @Test
    void aDampedOscillationHasItsEigenvalues() {
        // 0.9^t cos(t/2) obeys a recurrence of order two, with the roots 0.9 exp(±i/2).
        double[] series = IntStream.range(0, 30)
                .mapToDouble(t -> Math.pow(0.9, t) * Math.cos(t / 2.0))
                .toArray();
        SystemFit fit = PLAIN.withLags(2).withIntercept(false).fit(backend, Matrix.ofRowMajor(30, 1, series));
        double re = 0.9 * Math.cos(0.5);
        double im = 0.9 * Math.sin(0.5);
        assertArrayEquals(new double[] {re, im, re, -im}, fit.eigenvalues().toRowMajor(), 1e-12);
        assertEquals(0.9, fit.spectralRadius(), 1e-12);
        assertEquals(List.of(), fit.warnings());
    }

    @Test
    void modesSolveTheSystemAtEveryRank() {
        for (int seed = 0; seed < 60; seed++) {
            int d = seed % 5 == 0 ? 26 : 2 + seed % 6;
            int lags = d > 20 ? 1 : 1 + seed % 3;
            RealMatrix s = run(noise(seed, d, d).scalarMultiply(0.3 / Math.sqrt(d)), noise(100 + seed, 90, d));
            SystemFit fit = SystemIdentification.using(Estimator.rankConstrained(seed / 3 % Math.min(5, d + 1)))
                    .withLags(lags)
                    .fit(backend, matrix(s));
            RealMatrix a = real(fit.coefficients());
            assertEquals(
                    columns(a, 0, d).getTrace(),
                    Arrays.stream(real(fit.eigenvalues()).getColumn(0)).sum(),
                    1e-12);
            for (int k = 0; k < d * lags; k++) {
                double re = fit.eigenvalues().get(k, 0);
                double im = fit.eigenvalues().get(k, 1);
                RealMatrix timesEigenvalue = Reference.matrix(new double[][] {{re, im}, {-im, re}});
                RealMatrix mode = real(fit.mode(k));
                // λ^P v − Σ λ^(P − j) A_j v, by Horner's rule.
                RealMatrix left = mode;
                for (int j = 0; j < lags; j++) {
                    left = left.multiply(timesEigenvalue)
                            .subtract(columns(a, j * d, (j + 1) * d).multiply(mode));
                }
                assertEquals(1, mode.getFrobeniusNorm(), 1e-12);
                assertEquals(0, left.getFrobeniusNorm(), 1e-9, "seed " + seed + ", mode " + k);
            }
        }
    }

    @Test
    void aCyclicShiftHasTheRootsOfUnityAndADelayLineOnlyZeros() {
        for (int d = 2; d <= 12; d++) {
            RealMatrix shift = filled(d, d, 0);
            IntStream.range(1, d).forEach(i -> shift.setEntry(i, i - 1, 1));
            RealMatrix drive = filled(3 * d, d, 0);
            // The eigenvalues of a Jordan block move by the d-th root of a rounding error.
            assertEquals(
                    0,
                    PLAIN.withIntercept(false)
                            .fit(backend, matrix(run(shift, drive)))
                            .spectralRadius(),
                    Math.pow(1e-13, 1.0 / d));
            shift.setEntry(0, d - 1, 1);
            drive.setEntry(0, 0, 1);
            Matrix roots = PLAIN.withIntercept(false)
                    .fit(backend, matrix(rows(run(shift, drive), 1, 3 * d)))
                    .eigenvalues();
            for (double[] root : roots.toArray()) {
                assertEquals(1, Math.hypot(root[0], root[1]), 1e-12);
                assertEquals(1, Math.cos(d * Math.atan2(root[1], root[0])), 1e-12);
            }
        }
    }

    @Test
    void eigenvaluesDoNotDependOnTheStatesUnits() {
        RealMatrix s = run(A, noise(10, 100, 3));
        SystemFit mixed = PLAIN.fit(backend, matrix(scaleColumns(s, 1e-12, 1, 1e14)));
        assertClose(real(PLAIN.fit(backend, matrix(s)).eigenvalues()), mixed.eigenvalues(), 1e-10);
    }

    @Test
    void anUnstableEstimateWarnsAndForecasts() {
        Matrix growth = Matrix.of(new double[][] {{1}, {3}, {7}, {15}, {31}});
        SystemFit fit = PLAIN.fit(backend, growth);
        assertWarns(fit, "not stable", "2.0000");
        assertArrayEquals(new double[] {63, 127}, fit.forecast(growth, 2).toRowMajor(), 1e-11);
        assertRefused(() -> fit.forecast(growth, 2000), "`steps`");
    }

    @Test
    void aTransposedSeriesIsPointedOut() {
        Matrix sideways = matrix(noise(11, 6, 600));
        assertRefused(
                () -> SystemIdentification.using(Estimator.thresholded()).fit(backend, sideways),
                "transposed",
                "`withSigma`");
        assertWarns(PLAIN.fit(backend, sideways), "transposed");
        assertRefused(() -> PLAIN.fit(backend, matrix(noise(12, 1, 50))), "transposed", "2 rows");
    }

    @Test
    void mismatchedTrajectoriesAreNamed() {
        Matrix s = matrix(noise(13, 9, 2));
        assertRefused(() -> PLAIN.fit(backend, s, matrix(noise(14, 7, 1))), "9 rows", "7");
        assertRefused(() -> PLAIN.fit(backend, List.of(s, matrix(noise(15, 9, 3))), List.of()), "trajectory 2");
        assertRefused(() -> PLAIN.fit(backend, List.of(s, s), List.of(s)), "2 trajectories");
        assertRefused(() -> PLAIN.withLags(0), "lags");
    }
}
