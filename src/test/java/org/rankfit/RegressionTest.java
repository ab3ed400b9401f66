package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.Samples.LSE;
import static org.rankfit.Samples.TLSE;
import static org.rankfit.Samples.assertClose;
import static org.rankfit.Samples.assertRefused;
import static org.rankfit.Samples.beside;
import static org.rankfit.Samples.centred;
import static org.rankfit.Samples.filled;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.real;
import static org.rankfit.Samples.regression;
import static org.rankfit.Samples.scaleColumns;
import static org.rankfit.Samples.small;
import static org.rankfit.Samples.terms;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.rankfit.Samples.Data;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;
import org.rankfit.testing.TestBackends;

/** Formulas and settings, against Commons Math and closed forms. */
class RegressionTest {
    private static final double LOG_20 = Math.log(20);

    private final Backend backend = TestBackends.shared(TestBackends.names().get(0));

    @OnEachBackend
    void thresholdedMatchesItsDefinitionOverSeveralChunks(Backend backend) {
        Data data = regression(1, 4100, 4, 3, 0.5, 2, 0.7, 0.01);
        RealMatrix x = centred(data.x());
        RealMatrix lse = data.leastSquares();
        double sigma = centred(data.y()).subtract(x.multiply(lse.transpose())).getFrobeniusNorm()
                / Math.sqrt(3 * (4100 - 4 - 1));
        double threshold = 2 * sigma * (2 + Math.sqrt(3) + Math.sqrt(LOG_20)) / Reference.singularValues(x)[3];
        for (Fit fit : List.of(data.fit(backend, TLSE), TLSE.fit(backend, data.summary(backend)))) {
            assertEquals(sigma, fit.sigma().orElseThrow(), 1e-12);
            assertEquals(threshold, fit.threshold().orElseThrow(), 1e-12);
            assertClose(lse.multiply(Reference.rightProjector(lse, 2)), fit.coefficients(), 1e-11);
        }
    }

    @OnEachBackend
    void aSingularValueNineOrdersDownIsKept(Backend backend) {
        Fit fit = regression(2, 80, 6, 4, 1e-7, 1e4, 1, 1e-5)
                .fit(backend, TLSE.withSigma(1e-7).withIntercept(false));
        assertEquals(3, fit.rank());
        assertEquals(1e-5, fit.singularValues()[2], 1e-7);
    }

    @Test
    void weightsScaleRowsAndZeroLeavesThemOut() {
        Data data = small(3);
        double[] weights = new Random(3).doubles(60, 0.1, 9).toArray();
        weights[0] = 0;
        RealMatrix roots = MatrixUtils.createRealDiagonalMatrix(
                Arrays.stream(weights).map(Math::sqrt).toArray());
        RealMatrix x = roots.multiply(beside(data.x(), filled(60, 1, 1)));
        RealMatrix y = roots.multiply(data.y());
        RealMatrix expected = Reference.leastSquares(x, y);
        Fit fit = LSE.fit(backend, matrix(data.x()), matrix(data.y()), weights);
        assertClose(expected.transpose(), terms(fit), 1e-12);
        assertEquals(59, fit.samples());
        double sigma = y.subtract(x.multiply(expected)).getFrobeniusNorm() / Math.sqrt(4 * (59 - 6));
        assertEquals(sigma, fit.sigma().orElseThrow(), 1e-12);
    }

    @Test
    void penaltiesAreInTheDataUnits() {
        // With XᵀX = n I, nuclear lowers each singular value by μ, and X Aᵀ has the singular values √n s.
        Random random = new Random(4);
        RealMatrix x = Reference.orthonormal(random, 400, 3).scalarMultiply(20);
        RealMatrix a = Reference.withSingularValues(random, 3, 3, 900, 500, 100);
        Data data = new Data(x, x.multiply(a.transpose()), a);
        Fit nuclear = data.fit(
                backend, Regression.using(Estimator.nuclear().withPenalty(200)).withIntercept(false));
        assertArrayEquals(new double[] {700, 300}, nuclear.singularValues(), 1e-3);
        assertEquals(200, nuclear.penalty().orElseThrow());
        for (double cut : new double[] {499, 501}) {
            Regression rsc = Regression.using(Estimator.rankSelection().withPenalty(400 * cut * cut));
            assertEquals(
                    cut < 500 ? 2 : 1,
                    data.fit(backend, rsc.withIntercept(false)).rank());
        }
    }

    @Test
    void standardizingWithAKnownSigmaScalesOnlyTheFeatures() {
        Data data = small(5);
        RealMatrix x = scaleColumns(data.x(), 100, 1, 0.01, 5, 1);
        double[] inverses = IntStream.range(0, 5)
                .mapToDouble(j -> Math.sqrt(60) / centred(x).getColumnVector(j).getNorm())
                .toArray();
        Fit byHand = data.withX(scaleColumns(x, inverses)).fit(backend, TLSE.withSigma(0.05));
        Fit fit = data.withX(x).fit(backend, TLSE.withSigma(0.05).withStandardize(true));
        assertEquals(2, fit.rank());
        assertEquals(byHand.threshold().orElseThrow(), fit.threshold().orElseThrow(), 1e-12);
        assertClose(scaleColumns(real(byHand.coefficients()), inverses), fit.coefficients(), 1e-11);
    }

    @Test
    void errorBoundsFollowThePaper() {
        Data data = small(6);
        double[] design = Reference.singularValues(centred(data.x()));
        double noise = 0.05 * (Math.sqrt(5) + 2 + Math.sqrt(LOG_20));
        ErrorBound rlse = data.fit(
                        backend, Regression.using(Estimator.rankConstrained(2)).withSigma(0.05))
                .errorBound()
                .orElseThrow();
        assertEquals(8 * noise * noise * (Math.pow(design[3], -2) + Math.pow(design[4], -2)), rlse.value(), 1e-12);
        assertTrue(rlse.assumptions().contains("The true rank is at most 2."));

        double[] s = Reference.singularValues(data.leastSquares());
        double z = noise / design[4];
        Fit fit = data.fit(backend, TLSE.withSigma(0.05));
        ErrorBound tlse = fit.errorBound().orElseThrow();
        assertEquals(18 * (32 * z * z + Math.pow(s[2] + z, 2) + Math.pow(s[3] + z, 2)), tlse.value(), 1e-11);
        assertEquals(0.95, tlse.probability());
        assertTrue(real(fit.coefficients()).subtract(data.a()).getFrobeniusNorm() < Math.sqrt(tlse.value()));
        assertTrue(data.fit(backend, LSE).errorBound().isEmpty());
    }

    @Test
    void theFactorsOfALargeLowRankFitAreItsSvd() {
        Fit fit = regression(7, 100, 30, 40, 0.01, 3, 1).fit(backend, TLSE);
        RealMatrix a = real(fit.coefficients());
        assertArrayEquals(Arrays.copyOf(Reference.singularValues(a), 2), fit.singularValues(), 1e-12);
        assertClose(
                a.multiply(real(fit.rightVectors())),
                scaleColumns(real(fit.leftVectors()), fit.singularValues()),
                1e-12);
    }

    @Test
    void badSettingsAreNamed() {
        assertRefused(() -> Estimator.named("lasso"), "lasso", "tlse-sharp");
        assertRefused(() -> Estimator.named("rlse"), "`Estimator.named(name, rank)`");
        assertRefused(() -> Estimator.named("tlse", 2), "tlse takes no rank", "rlse, rrr");
        assertRefused(() -> Estimator.leastSquares().withPenalty(1), "`penalty`");
        assertRefused(() -> Estimator.reducedRank(-1), "rank", "-1");
        assertRefused(() -> TLSE.withDelta(1.5), "delta", "1.5");
        assertRefused(() -> TLSE.withSigma(Double.NaN), "sigma", "NaN");
        assertRefused(() -> small(8).fit(backend, Regression.using(Estimator.reducedRank(5))), "at most 4", "5");
    }

    @Test
    void badDataIsNamed() {
        Matrix none = Matrix.ofRowMajor(0, 2, new double[0]);
        Matrix two = Matrix.of(new double[][] {{1}, {2}});
        assertRefused(() -> LSE.fit(backend, none, none), "rows");
        assertRefused(() -> LSE.fit(backend, Matrix.of(new double[2][0]), two), "features");
        assertRefused(() -> LSE.fit(backend, two, Matrix.of(new double[][] {{1}, {1 / 0.0}})), "y", "row 2");
        assertRefused(() -> LSE.fit(backend, two, two, new double[] {1, -1}), "weight of row 2", "-1");
        assertRefused(() -> LSE.fit(backend, two, two, new double[2]), "positive weight");
        assertRefused(() -> LSE.fit(backend, Matrix.of(new double[][] {{1.7e308}, {-1.7e308}}), two), "too large");
        assertRefused(() -> small(9).fit(backend, LSE).predict(two), "5 columns");
    }
}
