package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.Samples.LSE;
import static org.rankfit.Samples.assertClose;
import static org.rankfit.Samples.assertRefused;
import static org.rankfit.Samples.beside;
import static org.rankfit.Samples.filled;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.real;
import static org.rankfit.Samples.regression;
import static org.rankfit.Samples.rows;
import static org.rankfit.Samples.scaleColumns;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.Samples.Data;
import org.rankfit.device.Backend;
import org.rankfit.io.Predictor;
import org.rankfit.io.Table;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;
import org.rankfit.testing.TestBackends;

class UncertaintyTest {
    private final Backend first = TestBackends.shared(TestBackends.names().get(0));
    private final Random random = new Random(3);

    @OnEachBackend
    void leastSquaresHasTheTextbooksErrorsAndIntervals(Backend backend) {
        Data drawn = regression(1, 25, 4, 3, 0.3, 2, 1);
        Data data = drawn.withX(scaleColumns(drawn.x(), 1e3, 1, 0.01, 5).scalarAdd(2))
                .withY(scaleColumns(drawn.y(), 1, 1e4, 0.1));
        for (boolean standardize : new boolean[] {false, true}) {
            Fit fit = data.fit(backend, LSE.withStandardize(standardize));
            assertTextbook(data.x(), data.y(), fit);
            RealMatrix residuals = data.y().subtract(real(fit.predict(matrix(data.x()))));
            assertClose(
                    residuals.transpose().multiply(residuals).scalarMultiply(1.0 / 20),
                    fit.noiseCovariance().orElseThrow(),
                    1e-10);
        }
    }

    @Test
    void aSystemsInputsCountAsRegressors() {
        RealMatrix states = Reference.gaussian(random, 31, 2).scalarAdd(1);
        RealMatrix inputs = Reference.gaussian(random, 31, 2).add(states).scalarMultiply(50);
        SystemFit fit = SystemIdentification.using(Estimator.leastSquares()).fit(first, matrix(states), matrix(inputs));
        assertTextbook(rows(beside(states, inputs), 0, 30), rows(states, 1, 31), fit);
    }

    private static void assertTextbook(RealMatrix x, RealMatrix y, Fit fit) {
        RealMatrix fresh = rows(x, 0, 3).scalarMultiply(3);
        RealMatrix withOnes = beside(filled(3, 1, 1), fresh);
        double quantile = new TDistribution(null, x.getRowDimension() - x.getColumnDimension() - 1, 1e-13)
                .inverseCumulativeProbability(0.95);
        for (int j = 0; j < y.getColumnDimension(); j++) {
            OLSMultipleLinearRegression textbook = new OLSMultipleLinearRegression();
            textbook.newSampleData(y.getColumn(j), x.getData());
            double[] errors = textbook.estimateRegressionParametersStandardErrors();
            assertEquals(1, fit.interceptStandardErrors().orElseThrow()[j] / errors[0], 1e-9);
            for (int k = 0; k < fit.features().size(); k++) {
                assertEquals(1, fit.standardErrors().orElseThrow().get(j, k) / errors[k + 1], 1e-9);
            }
            RealMatrix leverages = withOnes.multiply(
                            MatrixUtils.createRealMatrix(textbook.estimateRegressionParametersVariance()))
                    .multiply(withOnes.transpose());
            for (int i = 0; i < 3; i++) {
                double margin =
                        quantile * textbook.estimateRegressionStandardError() * Math.sqrt(1 + leverages.getEntry(i, i));
                assertEquals(1, fit.predictionMargins(matrix(fresh), 0.9).get(i, j) / margin, 1e-7);
            }
        }
    }

    @Test
    void aGivenSigmaHasNormalIntervals() {
        Fit fit = LSE.withSigma(2)
                .fit(first, Matrix.of(new double[][] {{-1}, {-1}, {1}, {1}}), Matrix.of(new double[][] {
                    {0}, {1}, {3}, {5}
                }));
        // The leverage at x = 1 is 1/4 + 1/4.
        assertEquals(
                1.959963984540054 * 2 * Math.sqrt(1.5),
                fit.predictionMargins(Matrix.of(new double[][] {{1}}), 0.95).get(0, 0),
                1e-12);
    }

    @ParameterizedTest
    @CsvSource({
        "shrinkage, 50, 20",
        "ridge, 50, 20",
        "tlse, 50, 20",
        "rsc, 50, 20",
        "shrinkage, 30, 60",
        "ridge, 30, 60"
    })
    void intervalsCoverTargetsOfUnlikeNoise(String estimator, int n, int dx) {
        double[] covered = new double[3];
        for (int trial = 0; trial < 30; trial++) {
            RealMatrix x = Reference.gaussian(random, n + 100, dx);
            RealMatrix y = x.multiply(Reference.withSingularValues(random, dx, 3, 3))
                    .add(scaleColumns(Reference.gaussian(random, n + 100, 3), 0.1, 0.5, 2));
            Fit fit = Regression.using(Estimator.named(estimator))
                    .fit(first, matrix(rows(x, 0, n)), matrix(rows(y, 0, n)));
            Matrix fresh = matrix(rows(x, n, n + 100));
            RealMatrix errors = rows(y, n, n + 100).subtract(real(fit.predict(fresh)));
            Matrix margins = fit.predictionMargins(fresh, 0.9);
            for (int k = 0; k < 300; k++) {
                covered[k % 3] += Math.abs(errors.getEntry(k / 3, k % 3)) < margins.get(k / 3, k % 3) ? 1.0 / 3000 : 0;
            }
        }
        assertArrayEquals(new double[] {0.9, 0.9, 0.9}, covered, 0.07);
    }

    @ParameterizedTest
    @CsvSource({"lse, 40, 5, 3", "shrinkage, 20, 2000, 2", "shrinkage, 30, 3, 1500", "lse, 400, 320, 2"})
    void bothModelFilesKeepIt(String estimator, int n, int dx, int dy, @TempDir Path folder) throws IOException {
        RealMatrix x = Reference.gaussian(random, n, dx);
        Fit fit = Regression.using(Estimator.named(estimator))
                .fit(first, matrix(x), matrix(Reference.gaussian(random, n, dy)));
        assertEquals(n > dx && dy <= 1000, fit.noiseCovariance().isPresent());
        for (String name : List.of("model.json", "model.npz")) {
            fit.save(folder.resolve(name));
            Fit loaded = Fit.load(folder.resolve(name));
            assertEquals(fit.noiseCovariance(), loaded.noiseCovariance());
            assertEquals(fit.standardErrors(), loaded.standardErrors());
            assertEquals(fit.predictionMargins(matrix(x), 0.8), loaded.predictionMargins(matrix(x), 0.8));
            assertTrue(Files.size(folder.resolve(name)) < 1_000_000, name);
        }
    }

    @Test
    void thePredictorAddsEachTargetsLimits(@TempDir Path folder) throws IOException {
        Fit fit = regression(4, 30, 1, 2, 0.1, 1).fit(first, LSE);
        Table table =
                Predictor.of(fit).withInterval(0.5).predict(Files.writeString(folder.resolve("x.csv"), "x1\n2\n"));
        assertEquals(List.of("y1", "y2", "y1_lower", "y1_upper", "y2_lower", "y2_upper"), table.names());
        double[] row = table.values().toArray()[0];
        double margin =
                fit.predictionMargins(Matrix.of(new double[][] {{2}}), 0.5).get(0, 1);
        assertEquals(row[1] - margin, row[4]);
        assertEquals(row[1] + margin, row[5]);
        assertRefused(() -> Predictor.of(fit).withInterval(90), "`withInterval`", "between 0 and 1");
    }

    @Test
    void aModelWithoutIntervalsSaysWhy() throws IOException {
        Fit old = Fit.load(Path.of("src/test/resources/org/rankfit/format-1/regression.json"));
        assertRefused(
                () -> old.predictionMargins(matrix(filled(1, old.features().size(), 0)), 0.9), "0.1", "fit it again");
        Data wide = regression(5, 6, 9, 2, 0.1, 1);
        assertRefused(
                () -> wide.fit(first, LSE).predictionMargins(matrix(wide.x()), 0.9),
                "too few rows",
                "`Estimator.shrinkage()`");
    }

    @Test
    void manyFitsAtOnceGiveNoCovarianceThatTheyDidNotCompute() {
        Data data = regression(6, 50, 3, 3, 0.1, 1);
        List<Matrix> x = List.of(matrix(data.x()), matrix(data.x()));
        List<Matrix> y = List.of(matrix(data.y()), matrix(data.y()));
        assertTrue(LSE.fitAll(first, x, y).get(0).fit().noiseCovariance().isEmpty());
        Fit shrunk = Regression.using(Estimator.shrinkage())
                .fitAll(first, x, y)
                .get(0)
                .fit();
        assertClose(
                real(data.fit(first, LSE).noiseCovariance().orElseThrow()),
                shrunk.noiseCovariance().orElseThrow(),
                1e-10);
    }
}
