package org.rankfit.internal.summary;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.rankfit.Estimator;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.Regression;
import org.rankfit.Summary;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Engine;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;

class SplitPassTest {
    /** No multiple of the workers or of a chunk. */
    private static final int ROWS = 25_013;

    @OnEachBackend
    void sharesOfTheRowsAddUpToTheWhole(Backend shared) {
        Random random = new Random(6);
        double[][] x = Reference.gaussian(random, ROWS, 2).scalarAdd(5).getData();
        double[] y = Arrays.stream(x)
                .mapToDouble(row -> 1 + 2 * row[0] - row[1] + random.nextGaussian())
                .toArray();
        OLSMultipleLinearRegression expected = new OLSMultipleLinearRegression();
        expected.newSampleData(y, x);
        Matrix targets = Matrix.ofRowMajor(ROWS, 1, y);
        Regression regression = Regression.using(Estimator.leastSquares());
        try (Backend backend = Backend.named(shared.name(), 3)) {
            Engine engine = Engine.of(backend);
            assertEquals(
                    engine.workers() > 1 && engine.workers() <= 3,
                    SplitPass.pays(engine, Rows.of(Dense.of(x), new Dense(ROWS, 1, y))));
            // A summary has the residuals' whole scatter, and a direct fit only its diagonal.
            Summary summary = Summary.of(backend, Matrix.of(x), targets);
            for (Fit fit : List.of(regression.fit(backend, Matrix.of(x), targets), regression.fit(backend, summary))) {
                double[] found = {
                    fit.intercept()[0],
                    fit.coefficients().get(0, 0),
                    fit.coefficients().get(0, 1)
                };
                assertArrayEquals(expected.estimateRegressionParameters(), found, 1e-10);
                assertEquals(
                        expected.estimateRegressionStandardError(), fit.sigma().orElseThrow(), 1e-10);
            }
            x[ROWS - 1][1] = Double.NaN;
            var refusal =
                    assertThrows(IllegalArgumentException.class, () -> regression.fit(backend, Matrix.of(x), targets));
            assertTrue(refusal.getMessage().contains("row " + ROWS), refusal.getMessage());
        }
    }
}
