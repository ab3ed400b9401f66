package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankfit.Estimator;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.Regression;
import org.rankfit.SystemFit;
import org.rankfit.SystemIdentification;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.testing.TestBackends;

/** Whole fits, with all that is derived from them, against the ejml backend. */
class FitParityTest extends OnDevice {
    private static <F extends Fit> List<F> onBoth(Function<Backend, F> fit) {
        List<F> fits =
                Stream.of("ejml", "cuda").map(TestBackends::shared).map(fit).toList();
        assertEquals("cuda", fits.get(1).backend());
        assertEquals(fits.get(0).rank(), fits.get(1).rank());
        assertEquals(fits.get(0).signalRank(), fits.get(1).signalRank());
        return fits;
    }

    private static <F> void assertAlike(List<F> fits, Function<F, Matrix> part) {
        List<Dense> both = fits.stream()
                .map(part)
                .map(matrix -> new Dense(matrix.rows(), matrix.columns(), matrix.toRowMajor()))
                .toList();
        Fixtures.assertClose(both.subList(0, 1), both.subList(1, 2), 1e-7);
    }

    /** Features of unlike scales, and targets with a signal of rank 2. */
    private static List<Matrix> regression(int rows, int dx, int dy) {
        Random random = new Random(rows);
        double[][] x = new double[rows][dx];
        double[][] y = new double[rows][dy];
        for (int i = 0; i < rows; i++) {
            double[] factors = {random.nextGaussian(), random.nextGaussian()};
            for (int j = 0; j < dx; j++) {
                x[i][j] = (1 + j % 5) * (factors[j % 2] + random.nextGaussian());
            }
            for (int j = 0; j < dy; j++) {
                y[i][j] = factors[j % 2] * (1 + j % 3) + 0.3 * random.nextGaussian();
            }
        }
        return List.of(Matrix.of(x), Matrix.of(y));
    }

    /** Small, past the order of a single block, and wide on either side. */
    @ParameterizedTest
    @CsvSource({"90, 7, 5", "260, 70, 66", "24, 300, 6", "24, 6, 300", "20, 200, 150"})
    void estimatorsAndTheRankTest(int rows, int dx, int dy) {
        List<Matrix> data = regression(rows, dx, dy);
        for (Estimator estimator : List.of(
                Estimator.shrinkage(),
                Estimator.ridge(),
                Estimator.partialLeastSquares(3),
                Estimator.autoRanked("rrr"))) {
            List<Fit> fits = onBoth(backend -> Regression.using(estimator).fit(backend, data.get(0), data.get(1)));
            assertAlike(fits, Fit::coefficients);
            assertAlike(fits, fit -> fit.predict(TestBackends.shared(fit.backend()), data.get(0)));
        }
    }

    @Test
    void uncertainty() {
        List<Matrix> data = regression(90, 7, 5);
        List<Fit> fits = onBoth(backend ->
                Regression.using(Estimator.leastSquares()).withRankTest(true).fit(backend, data.get(0), data.get(1)));
        assertAlike(fits, fit -> fit.standardErrors().orElseThrow());
        assertAlike(fits, fit -> fit.noiseCovariance().orElseThrow());
        assertAlike(fits, fit -> fit.predictionMargins(data.get(0), 0.9));
        assertAlike(fits, fit -> Matrix.of(new double[][] {fit.rankPValues()}));
    }

    static Stream<SystemIdentification> systems() {
        SystemIdentification plain = SystemIdentification.using(Estimator.shrinkage());
        return Stream.of(
                plain.withLags(2).withInputLags(2).withFeedthrough(true),
                plain.withAutoLags().withMaxLags(6),
                plain.withAutoOrder().withMaxLags(6).withStable(true));
    }

    /** A damped rotation that is driven by one input, and seen through noise. */
    @ParameterizedTest
    @MethodSource("systems")
    void systemFeatures(SystemIdentification identification) {
        Random random = new Random(4);
        double[][] states = new double[400][];
        double[][] inputs = new double[400][];
        double[] z = {0, 0};
        for (int t = 0; t < states.length; t++) {
            states[t] = new double[] {z[0] + 0.2 * random.nextGaussian(), z[1] + 0.2 * random.nextGaussian()};
            inputs[t] = new double[] {random.nextGaussian()};
            z = new double[] {
                0.8 * z[0] - 0.4 * z[1] + inputs[t][0], 0.4 * z[0] + 0.8 * z[1] + 0.1 * random.nextGaussian()
            };
        }
        List<SystemFit> fits = onBoth(backend -> identification.fit(backend, Matrix.of(states), Matrix.of(inputs)));
        assertAlike(fits, fit -> fit.forecast(Matrix.of(Arrays.copyOf(states, 380)), Matrix.of(inputs), 20));
        assertAlike(fits, fit -> Matrix.of(new double[][] {{fit.spectralRadius(), fit.lags()}}));
    }
}
