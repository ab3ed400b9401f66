package org.rankfit.theory;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.Estimator;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.Outcome;
import org.rankfit.Regression;
import org.rankfit.device.Backend;
import org.rankfit.sweep.SimulatedData;
import org.rankfit.sweep.SweepCell;
import org.rankfit.sweep.SweepSpec;

/** Simulates Gaussian noise, and counts how often each guarantee fails. */
class CoverageTest {
    private static final int TRIALS = 400;
    private static final double SIGMA = 0.7;

    @ParameterizedTest(name = "dx {0}, dy {1}, n {2}, delta {3}, last column times {4}")
    @CsvSource({"10, 10, 100, 0.05, 1", "12, 3, 14, 0.2, 1", "3, 20, 40, 0.05, 0.01", "1, 1, 5, 0.2, 1"})
    void thresholdsAndErrorBoundsCoverAsStated(int dx, int dy, int n, double delta, double lastScale) {
        Random random = new Random(1);
        DMatrixRMaj x = RandomMatrices_DDRM.rectangleGaussian(n, dx, 0, 1, random);
        CommonOps_DDRM.scaleCol(lastScale, x, dx - 1);
        DMatrixRMaj a = RandomMatrices_DDRM.singular(dy, dx, random, 5);
        List<Matrix> ys = new ArrayList<>();
        for (int trial = 0; trial < TRIALS; trial++) {
            DMatrixRMaj y = RandomMatrices_DDRM.rectangleGaussian(n, dy, 0, SIGMA, random);
            CommonOps_DDRM.multAddTransB(x, a, y);
            ys.add(Matrix.fromEjml(y));
        }
        double[] noise = fits(Estimator.leastSquares(), x, ys, delta).stream()
                .mapToDouble(fit -> NormOps_DDRM.normP2(error(fit, a)))
                .sorted()
                .toArray();
        double quantile = noise[(int) (TRIALS * (1 - delta))];

        List<Fit> thresholded = fits(Estimator.thresholded(), x, ys, delta);
        assertTrue(2 * quantile <= thresholded.get(0).threshold().orElseThrow());
        List<Fit> sharp = fits(Estimator.sharpThresholded(), x, ys, delta);
        double sharpThreshold = sharp.get(0).threshold().orElseThrow();
        assertTrue(quantile <= sharpThreshold);
        assertTrue(sharpThreshold <= 3.5 * quantile, "a threshold this large would cover anything");
        assertTrue(sharp.stream().filter(fit -> fit.rank() > 1).count() <= delta * TRIALS);

        DMatrixRMaj covariance = new DMatrixRMaj(dx, dx);
        CommonOps_DDRM.multTransA(1.0 / n, x, x, covariance);
        Bounds bounds = Bounds.regression(Matrix.fromEjml(a), Matrix.fromEjml(covariance))
                .withSigma(SIGMA)
                .withDelta(delta);
        assertCovers(bounds.upperBound(Bounds.Method.TLSE, n), thresholded, a, delta);
        assertCovers(
                bounds.upperBound(Bounds.Method.RLSE, n), fits(Estimator.rankConstrained(1), x, ys, delta), a, delta);
    }

    /** This is why every upper bound for a system lists a failed hypothesis. */
    @Test
    void systemThresholdCoversTheErrorOnceButNotTwice() throws IOException {
        SweepCell cell = SweepSpec.fromJson("""
                {"scenario": "system", "dx": 50, "n": 1000, "rank": 10, "sigma": 0.1, "decay": 1}""").cells().get(0);
        try (Backend backend = Backend.named("ejml")) {
            for (int trial = 0; trial < 20; trial++) {
                SimulatedData data = cell.simulate(backend, trial);
                DMatrixRMaj x = data.x().toEjml();
                DMatrixRMaj transposed = new DMatrixRMaj(50, 50);
                assertTrue(CommonOps_DDRM.solve(x, data.y().toEjml(), transposed));
                CommonOps_DDRM.subtractEquals(
                        transposed, cell.coefficients().transpose().toEjml());
                double threshold = 2 * 0.1 * Math.sqrt(50 + Math.log(20)) / SingularOps_DDRM.singularValues(x)[49];
                double ratio = NormOps_DDRM.normP2(transposed) / threshold;
                assertTrue(ratio > 0.5 && ratio < 1, "ratio " + ratio);
            }
        }
    }

    private static void assertCovers(Bound bound, List<Fit> fits, DMatrixRMaj a, double delta) {
        long misses = fits.stream()
                .filter(fit -> NormOps_DDRM.normF(error(fit, a)) > Math.sqrt(bound.value()))
                .count();
        assertTrue(misses <= delta * TRIALS, misses + " errors above " + bound);
    }

    private static DMatrixRMaj error(Fit fit, DMatrixRMaj a) {
        return CommonOps_DDRM.subtract(fit.coefficients().toEjml(), a, null);
    }

    private static List<Fit> fits(Estimator estimator, DMatrixRMaj x, List<Matrix> ys, double delta) {
        try (Backend backend = Backend.named("ejml")) {
            return Regression.using(estimator)
                    .withSigma(SIGMA)
                    .withDelta(delta)
                    .withIntercept(false)
                    .fitAll(backend, Collections.nCopies(ys.size(), Matrix.fromEjml(x)), ys)
                    .stream()
                    .map(Outcome::fit)
                    .toList();
        }
    }
}
