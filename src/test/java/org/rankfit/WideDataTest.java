package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.Plain.filled;
import static org.rankfit.Samples.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.TestBackends;

/** Tables with far more columns than rows, against the formulas on their whole matrices. */
class WideDataTest {
    private final Random random = new Random(5);

    private Plain normal(int rows, int columns) {
        return filled(rows, columns, (i, j) -> random.nextGaussian());
    }

    private static Matrix of(Plain matrix) {
        return Matrix.fromEjml(matrix.entries());
    }

    private static Plain of(Matrix matrix) {
        return new Plain(matrix.toEjml());
    }

    /** The solution of least norm, from the first terms of the SVD of x. */
    private static Plain solve(Plain x, Plain y, int rank) {
        Plain.Svd svd = x.svd();
        Plain inner = filled(rank, rank, (i, j) -> i.equals(j) ? 1 / svd.s().get(i, i) : 0);
        return svd.v()
                .columns(0, rank)
                .dot(inner.dot(svd.u().columns(0, rank).transpose()).dot(y));
    }

    private static void assertClose(Plain expected, Matrix actual, double tolerance) {
        assertEquals(0, expected.minus(of(actual)).norm() / expected.norm(), tolerance);
    }

    /** Three waves that travel at 0.2, 0.4 and 0.6 radians a step. */
    private static Plain waves(int instants, int points, double speed) {
        return filled(instants, points, (t, j) -> {
            double phase = 2 * Math.PI * j / points - speed * t;
            return Math.cos(phase) + Math.cos(2 * phase) / 2 + Math.cos(3 * phase) / 3;
        });
    }

    @OnEachBackend
    void leastSquaresHasTheMinimumNormOnBothSides(Backend backend) {
        Plain x = filled(12, 300, (i, j) -> 3 + random.nextGaussian());
        Plain y = filled(12, 1100, (i, j) -> j + random.nextGaussian());
        Fit fit = Regression.using(Estimator.leastSquares()).fit(backend, of(x), of(y));
        assertClose(solve(x.centred(), y.centred(), 11).transpose(), fit.coefficients(), 1e-11);
        assertClose(y, fit.predict(of(x)), 1e-11);
        assertEquals(11, fit.featureRank());
        assertArrayEquals(fit.leastSquaresSpectrum(), fit.singularValues(), 1e-11);
    }

    @OnEachBackend
    void manyTargetsCountInTheNoiseLevelAndTheThreshold(Backend backend) {
        Plain x = normal(40, 6);
        Plain y = x.dot(normal(6, 2)).dot(normal(2, 2500)).plus(0.1, normal(40, 2500));
        Fit fit = Regression.using(Estimator.thresholded()).fit(backend, of(x), of(y));
        Plain slopes = solve(x.centred(), y.centred(), 6);
        double sigma = y.centred().minus(x.centred().dot(slopes)).norm() / Math.sqrt(2500 * 33);
        double width = Math.sqrt(6) + 50 + Math.sqrt(Math.log(20));
        assertEquals(sigma, fit.sigma().orElseThrow(), 1e-12);
        assertEquals(
                2 * sigma * width / x.centred().svd().s().get(5, 5),
                fit.threshold().orElseThrow(),
                1e-10);
        Plain kept = slopes.svd().u().columns(0, 2);
        Plain expected = kept.dot(kept.transpose()).dot(slopes);
        assertClose(expected.transpose(), fit.coefficients(), 1e-10);
        Plain left = y.centred().minus(x.centred().dot(expected));
        for (int j : new int[] {0, 1234, 2499}) {
            double share = left.columns(j, j + 1).norm()
                    / y.columns(j, j + 1).centred().norm();
            assertEquals(1 - share * share, fit.rSquared()[j], 1e-10);
        }
    }

    @OnEachBackend
    void illConditionedRowsAreFittedToRounding(Backend backend) {
        Plain strengths = filled(10, 10, (i, j) -> i.equals(j) ? Math.pow(10, -i) : 0);
        Plain x = normal(10, 10).svd().u().dot(strengths).dot(normal(10, 400));
        Plain y = x.dot(normal(400, 3)).dot(normal(3, 1200));
        Fit fit =
                Regression.using(Estimator.leastSquares()).withIntercept(false).fit(backend, of(x), of(y));
        assertEquals(10, fit.featureRank());
        assertEquals(3, fit.rank());
        assertClose(y, fit.predict(of(x)), 1e-12);
        Plain any = normal(10, 2);
        Fit wild =
                Regression.using(Estimator.leastSquares()).withIntercept(false).fit(backend, of(x), of(any));
        assertClose(any, wild.predict(of(x)), 1e-5);
    }

    @Test
    void aFeatureInAHugeUnitDoesNotHideTheOthers() {
        Plain x = filled(9, 300, (i, j) -> random.nextGaussian() * (j == 7 ? 1e14 : 1));
        Plain y = normal(9, 2);
        Fit fit = Regression.using(Estimator.leastSquares()).fit(TestBackends.shared("ejml"), of(x), of(y));
        assertEquals(8, fit.featureRank());
        assertClose(y, fit.predict(of(x)), 1e-10);
    }

    @OnEachBackend
    void snapshotsGiveTheirModesAndForecastFromFactors(Backend backend) {
        Plain field = waves(25, 9000, 0.2);
        SystemFit fit = SystemIdentification.using(Estimator.leastSquares()).fit(backend, of(field.rows(0, 20)));
        assertEquals(6, fit.rank());
        double[] angles = new double[6];
        Arrays.setAll(
                angles,
                i -> Math.atan2(fit.eigenvalues().get(i, 1), fit.eigenvalues().get(i, 0)));
        Arrays.sort(angles);
        assertArrayEquals(new double[] {-0.6, -0.4, -0.2, 0.2, 0.4, 0.6}, angles, 1e-9);
        assertClose(field.rows(20, 25), fit.forecast(of(field.rows(0, 20)), 5), 1e-9);
        // A travelling wave has the same amplitude everywhere.
        Matrix mode = fit.mode(0);
        assertEquals(1 / Math.sqrt(9000), Math.hypot(mode.get(777, 0), mode.get(777, 1)), 1e-10);
        assertFalse(fit.warnings().toString().contains("transposed"));
        assertRefused(fit::toJson, ".npz");
    }

    @OnEachBackend
    void inputsAndLagsActOnAWideSystem(Backend backend) {
        // z[t+1] = z[t] − 0.5 z[t−1] + u[t], seen through one shape.
        Plain u = normal(16, 1);
        Plain z = normal(16, 1);
        for (int t = 1; t < 15; t++) {
            z.entries().set(t + 1, z.get(t, 0) - 0.5 * z.get(t - 1, 0) + u.get(t, 0));
        }
        Plain shape = normal(1, 1500);
        SystemFit fit =
                SystemIdentification.using(Estimator.leastSquares()).withLags(2).fit(backend, of(z.dot(shape)), of(u));
        assertClose(shape.transpose(), fit.inputCoefficients(), 1e-10);
        assertArrayEquals(
                new double[] {0.5, 0.5, 0.5, -0.5, 0, 0},
                Arrays.copyOf(fit.eigenvalues().toRowMajor(), 6),
                1e-10);
    }

    @OnEachBackend
    void heldOutErrorsAreThoseOfTheFits(Backend backend) {
        Plain x = normal(16, 280);
        Plain y = filled(16, 1050, (i, j) -> (x.get(i, j % 3) + random.nextGaussian()) * (1 + j % 5));
        Regression regression = Regression.using(Estimator.leastSquares()).withStandardize(true);
        double squares = 0;
        for (int half = 0; half < 2; half++) {
            int own = 8 * half;
            int other = 8 - own;
            Fit fit = regression.fit(backend, of(x.rows(own, own + 8)), of(y.rows(own, own + 8)));
            Plain predicted = of(fit.predict(of(x.rows(other, other + 8))));
            squares += Math.pow(predicted.minus(y.rows(other, other + 8)).norm(), 2);
        }
        Comparison comparison = regression.compare(
                backend,
                List.of(
                        Summary.of(backend, of(x.rows(0, 8)), of(y.rows(0, 8))),
                        Summary.of(backend, of(x.rows(8, 16)), of(y.rows(8, 16)))));
        double error = comparison.scores().stream()
                .filter(score -> score.estimator().equals(Estimator.leastSquares()))
                .findFirst()
                .orElseThrow()
                .error();
        assertEquals(Math.sqrt(squares / (16 * 1050)), error, 1e-10);
    }

    @OnEachBackend
    void everyModeOfManyLagsSolvesTheSystem(Backend backend) {
        int lags = 43;
        SystemFit fit = SystemIdentification.using(Estimator.leastSquares())
                .withLags(lags)
                .fit(backend, of(normal(600, 4)));
        Plain a = of(fit.coefficients());
        for (int index : new int[] {0, 1, 50, 171}) {
            double real = fit.eigenvalues().get(index, 0);
            double imaginary = fit.eigenvalues().get(index, 1);
            // Multiplies a row [re, im] by 1/λ.
            double square = real * real + imaginary * imaginary;
            Plain back = of(Matrix.of(
                    new double[][] {{real / square, -imaginary / square}, {imaginary / square, real / square}}));
            Plain state = of(fit.mode(index));
            Plain missed = state;
            for (int lag = 0; lag < lags; lag++) {
                state = state.dot(back);
                missed = missed.minus(a.columns(4 * lag, 4 * lag + 4).dot(state));
            }
            assertEquals(0, missed.norm() / Math.max(1, state.norm()), 1e-11);
        }
    }

    @Test
    void aLargeModelOfLowRankHasTheFiguresOfItsWholeMatrix() {
        Plain x = normal(620, 270);
        Plain y = x.dot(normal(270, 2)).dot(normal(2, 260)).plus(10, normal(620, 260));
        Fit fit = Regression.using(Estimator.shrinkage()).fit(TestBackends.shared("cpu"), of(x), of(y));
        Plain slopes = solve(x.centred(), y.centred(), 270);
        double width = Math.sqrt(270) + Math.sqrt(260) + Math.sqrt(Math.log(20));
        assertEquals(
                2 * fit.sigma().orElseThrow() * width / x.centred().svd().s().get(269, 269),
                fit.certifiedThreshold().orElseThrow(),
                1e-9);
        Plain values = slopes.svd().s();
        for (int i = 0; i < 260; i++) {
            assertEquals(values.get(i, i), fit.leastSquaresSpectrum()[i], 1e-10 * values.get(0, 0));
        }
        Plain scales = filled(2, 2, (i, j) -> i.equals(j) ? fit.singularValues()[i] : 0);
        assertClose(
                of(fit.leftVectors()).dot(scales).dot(of(fit.rightVectors()).transpose()), fit.coefficients(), 1e-13);
    }

    @OnEachBackend
    void awkwardWideTablesGiveWhatTheirPlainFormsDo(Backend backend) {
        Plain x = filled(10, 260, (i, j) -> j == 5 ? 7 : random.nextGaussian());
        Plain y = filled(10, 1030, (i, j) -> j == 9 ? -3 : x.get(i, j % 2) + 0.01 * random.nextGaussian());
        Regression lse = Regression.using(Estimator.leastSquares());
        Plain plain = of(lse.fit(backend, of(x), of(y)).coefficients());
        assertEquals(0, plain.columns(5, 6).norm() + plain.rows(9, 10).norm());
        Plain twiceX = filled(20, 260, (i, j) -> x.get(i / 2, j));
        Plain twiceY = filled(20, 1030, (i, j) -> y.get(i / 2, j));
        assertClose(plain, lse.fit(backend, of(twiceX), of(twiceY)).coefficients(), 1e-12);
        double[] weights = random.doubles(10, 0.1, 9).toArray();
        assertClose(plain, lse.fit(backend, of(x), of(y), weights).coefficients(), 1e-12);
        Regression usual = Regression.using(Estimator.shrinkage());
        Plain shrunk = of(usual.fit(backend, of(x), of(y)).coefficients());
        for (double unit : new double[] {1e-200, 1e200}) {
            Plain farX = filled(10, 260, (i, j) -> unit * x.get(i, j));
            Plain farY = filled(10, 1030, (i, j) -> unit * y.get(i, j));
            assertClose(shrunk, usual.fit(backend, of(farX), of(farY)).coefficients(), 1e-9);
        }
        assertEquals(
                0, usual.fit(backend, of(x), of(filled(10, 1030, (i, j) -> j))).rank());
        assertEquals(
                0, usual.fit(backend, of(filled(10, 260, (i, j) -> j)), of(y)).rank());
        assertClose(
                y.rows(0, 1),
                usual.fit(backend, of(x.rows(0, 1)), of(y.rows(0, 1))).predict(of(x.rows(3, 4))),
                0);
    }

    @Test
    void onlyASeriesWithTimeAlongItsRowsIsCalledTransposed() {
        Plain walks = normal(30, 600);
        for (int i = 0; i < 30 * 600; i++) {
            walks.entries().plus(i, i % 600 == 0 ? 0 : 0.9 * walks.entries().get(i - 1));
        }
        assertTrue(isCalledTransposed(walks));
        assertFalse(isCalledTransposed(walks.columns(0, 20).transpose().rows(0, 15)));
        assertFalse(isCalledTransposed(waves(30, 600, 0.2).plus(0.1, normal(30, 600))));
        // A quarter turn a step leaves no resemblance between one instant and the next.
        assertFalse(isCalledTransposed(waves(30, 600, 1.5).plus(0.1, normal(30, 600))));
    }

    private static boolean isCalledTransposed(Plain series) {
        return SystemIdentification.using(Estimator.leastSquares())
                .fit(TestBackends.shared("ejml"), of(series))
                .warnings()
                .toString()
                .contains("transposed");
    }
}
