package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.rankfit.Samples.LSE;
import static org.rankfit.Samples.TLSE;
import static org.rankfit.Samples.assertClose;
import static org.rankfit.Samples.assertRefused;
import static org.rankfit.Samples.assertWarns;
import static org.rankfit.Samples.beside;
import static org.rankfit.Samples.centred;
import static org.rankfit.Samples.columns;
import static org.rankfit.Samples.filled;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.real;
import static org.rankfit.Samples.regression;
import static org.rankfit.Samples.rows;
import static org.rankfit.Samples.scaleColumns;
import static org.rankfit.Samples.small;
import static org.rankfit.Samples.terms;

import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.rankfit.Samples.Data;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;
import org.rankfit.testing.TestBackends;

/** Collinear, constant, wide, offset and badly scaled data. */
class AwkwardDataTest {
    private final Backend backend = TestBackends.shared(TestBackends.names().get(0));

    @OnEachBackend
    void collinearColumnsGetTheMinimumNormAndAreNamed(Backend backend) {
        Data data = small(1);
        RealMatrix sum = columns(data.x(), 0, 1).add(columns(data.x(), 2, 3).scalarMultiply(-3));
        Fit fit = data.withX(beside(data.x(), sum.scalarAdd(2))).fit(backend, LSE);
        RealMatrix toSum = Reference.matrix(new double[][] {{1}, {0}, {-3}, {0}, {0}});
        RealMatrix mixing = beside(MatrixUtils.createRealIdentityMatrix(5), toSum);
        assertClose(
                Reference.leastSquares(mixing, data.leastSquares().transpose()).transpose(), fit.coefficients(), 1e-11);
        assertEquals(5, fit.featureRank());
        assertEquals(List.of("1", "3", "6"), numbersIn(assertWarns(fit, "Collinear")));
    }

    @Test
    void aFullSetOfIndicatorsIsCollinearWithTheIntercept() {
        double[][] x = new double[30][3];
        double[][] y = new double[30][1];
        for (int i = 0; i < 30; i++) {
            x[i][i % 3] = 1;
            y[i][0] = new double[] {1, 2, 6}[i % 3];
        }
        Fit fit = LSE.fit(backend, Matrix.of(x), Matrix.of(y));
        assertArrayEquals(new double[] {-2, -1, 3, 3}, terms(fit).getRow(0), 1e-13);
        assertEquals(
                List.of(),
                LSE.withIntercept(false)
                        .fit(backend, Matrix.of(x), Matrix.of(y))
                        .warnings());
    }

    @OnEachBackend
    void duplicatesInVeryDifferentUnitsShareEqually(Backend backend) {
        Data data = small(2);
        double[] units = {1e12, 1e-13, 1, 1e-20, 1e15};
        RealMatrix x = scaleColumns(data.x(), units);
        RealMatrix found =
                real(data.withX(beside(x, columns(x, 0, 2))).fit(backend, LSE).coefficients());
        assertClose(data.leastSquares(), scaleColumns(columns(found, 0, 5), 2e12, 2e-13, 1, 1e-20, 1e15), 1e-11);
        assertClose(columns(data.leastSquares(), 0, 2), scaleColumns(columns(found, 5, 7), 2e12, 2e-13), 1e-11);
    }

    @Test
    void aSmallDifferenceOfLargeColumnsIsCollinear() {
        Data data = small(3);
        RealMatrix start = columns(data.x(), 0, 1).scalarMultiply(1e7).scalarAdd(1.7e9);
        RealMatrix duration = columns(data.x(), 1, 2);
        for (RealMatrix x :
                List.of(beside(start, start.add(duration), duration), beside(duration, start.add(duration), start))) {
            Fit fit = data.withX(x).fit(backend, LSE);
            assertEquals(2, fit.featureRank());
            Data two = data.withX(columns(data.x(), 0, 2));
            assertClose(real(two.fit(backend, LSE).predict(matrix(two.x()))), fit.predict(matrix(x)), 1e-5);
        }
    }

    @Test
    void aCopyWithAHugeOffsetIsCollinearDespiteItsRounding() {
        Data data = small(4);
        Fit fit = data.withX(beside(data.x(), columns(data.x(), 1, 2).scalarAdd(1e9)))
                .fit(backend, LSE);
        assertEquals(List.of("2", "6"), numbersIn(assertWarns(fit, "Collinear")));
        assertClose(columns(data.leastSquares(), 1, 2).scalarMultiply(0.5), columns(terms(fit), 5, 6), 1e-6);
    }

    @OnEachBackend
    void fewerRowsThanColumnsGiveTheMinimumNorm(Backend backend) {
        // The rows are fewer than the features, than all columns, and one fewer than all columns.
        for (int n : new int[] {4, 9, 10, 11}) {
            Data data = regression(n, n, 8, 3, 0.1, 2, 1);
            RealMatrix withoutIntercept =
                    Reference.leastSquares(data.x(), data.y()).transpose();
            assertClose(
                    withoutIntercept,
                    data.fit(backend, LSE.withIntercept(false)).coefficients(),
                    1e-10);
            Data differences = new Data(fromFirstRow(data.x()), fromFirstRow(data.y()), data.a());
            RealMatrix expected = n > 9
                    ? data.leastSquares()
                    : Reference.leastSquares(differences.x(), differences.y()).transpose();
            assertClose(expected, data.fit(backend, LSE).coefficients(), 1e-10);
        }
    }

    @Test
    void oneRowGivesItsTargets() {
        Fit fit = LSE.fit(backend, Matrix.of(new double[][] {{1, 2}}), Matrix.of(new double[][] {{5}}));
        assertArrayEquals(new double[] {0, 0, 5}, terms(fit).getRow(0));
    }

    @OnEachBackend
    void aHugeOffsetCostsNoDigits(Backend backend) {
        for (double offset : new double[] {1e9, -1e15}) {
            Matrix x = Matrix.ofRowMajor(
                    50, 1, IntStream.range(0, 50).mapToDouble(i -> offset + i).toArray());
            Matrix y = Matrix.ofRowMajor(
                    50, 1, IntStream.range(0, 50).mapToDouble(i -> 2 * i).toArray());
            Fit fit = LSE.fit(backend, x, y);
            assertEquals(2, fit.coefficients().get(0, 0), 1e-14);
            assertEquals(1, fit.rank());
        }
    }

    @Test
    void anOutlierInTheFirstRowCostsNoDigits() {
        Data data = regression(5, 3000, 3, 2, 0.5, 1);
        data.x().setEntry(0, 0, 1e4);
        assertClose(data.leastSquares(), data.fit(backend, LSE).coefficients(), 1e-11);
    }

    @OnEachBackend
    void leastSquaresIgnoresUnitsAndTruncationsWarnOfThem(Backend backend) {
        Data data = small(6);
        Data mixed = data.withX(scaleColumns(data.x(), 1e-11, 1, 1, 1e30, 1));
        Fit fit = mixed.fit(backend, LSE);
        assertClose(data.leastSquares(), scaleColumns(real(fit.coefficients()), 1e-11, 1, 1, 1e30, 1), 1e-12);
        assertEquals(4, fit.rank());
        assertEquals(List.of(), fit.warnings());
        assertWarns(mixed.fit(backend, TLSE), "scales", "x4", "x1", "`withStandardize`");
        assertWarns(data.withY(scaleColumns(data.y(), 1, 1e7, 1, 1)).fit(backend, TLSE), "y2", "`withStandardize`");
    }

    @Test
    void scalesThatADoubleCannotSpanAreRefused() {
        Data data = small(7);
        assertRefused(
                () -> data.withX(scaleColumns(data.x(), 1e-200, 1, 1, 1e200, 1)).fit(backend, LSE),
                "`withStandardize`");
        for (boolean standardize : new boolean[] {false, true}) {
            for (double unit : new double[] {1e200, 1e-200}) {
                Data apart =
                        data.withX(data.x().scalarMultiply(unit)).withY(data.y().scalarMultiply(1 / unit));
                assertRefused(() -> apart.fit(backend, LSE.withStandardize(standardize)), "range of a double");
            }
        }
    }

    @Test
    void aZeroTargetGetsZerosAndTheOthersDoNot() {
        Data data = small(8);
        Fit fit = data.withY(scaleColumns(data.y(), 0, 1, 1, 1)).fit(backend, Regression.using(Estimator.shrinkage()));
        assertArrayEquals(new double[6], terms(fit).getRow(0), 1e-12);
        assertClose(rows(data.a(), 1, 4), rows(real(fit.coefficients()), 1, 4), 0.05);
        assertWarns(fit, "Constant targets", "y1");
    }

    @Test
    void aTargetWithFarMoreNoiseIsNamed() {
        Data data = regression(11, 60, 3, 9, 0.01, 20);
        assertEquals(List.of(), data.fit(backend, TLSE).warnings());
        assertEquals(
                List.of(), regression(11, 60, 3, 9, 0, 2).fit(backend, TLSE).warnings());
        data.y().setColumnMatrix(6, Reference.gaussian(new Random(12), 60, 1));
        assertEquals(List.of("7"), numbersIn(assertWarns(data.fit(backend, TLSE), "one noise level")));
    }

    @Test
    void rankZeroPredictsTheMeanAndIsExplained() {
        Data noise = regression(9, 200, 6, 5, 1, 0);
        Fit fit = Fit.fromJson(
                noise.withY(noise.y().scalarAdd(4)).fit(backend, TLSE).toJson());
        assertEquals(0, fit.rank());
        assertEquals(0, fit.leftVectors().columns());
        assertArrayEquals(new double[5], fit.rSquared());
        assertWarns(fit, "kept nothing", "threshold", "shrinkage");
        assertClose(noise.y().subtract(centred(noise.y())).scalarAdd(4), fit.predict(matrix(noise.x())), 1e-13);
    }

    @Test
    void aSolverThatDoesNotConvergeSaysSo() {
        Data data = regression(10, 30, 3, 2, 0.01, 3, 1);
        Regression nuclear = Regression.using(Estimator.nuclear().withPenalty(1e-7));
        Fit fit = data.withX(scaleColumns(data.x(), 1, 1e-7, 1e-3)).fit(TestBackends.shared("ejml"), nuclear);
        assertWarns(fit, "did not converge", "duality gap");
    }

    private static RealMatrix fromFirstRow(RealMatrix matrix) {
        int n = matrix.getRowDimension();
        return rows(matrix, 1, n).subtract(filled(n - 1, 1, 1).multiply(rows(matrix, 0, 1)));
    }

    private static List<String> numbersIn(String text) {
        return Pattern.compile("\\d+")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }
}
