package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.Samples.assertClose;
import static org.rankfit.Samples.centred;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.real;
import static org.rankfit.Samples.regression;
import static org.rankfit.Samples.scaleColumns;
import static org.rankfit.testing.Reference.rightProjector;
import static org.rankfit.testing.Reference.singularValues;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.rankfit.Samples.Data;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;

/** Every estimator through the public API, with its settings in the data's units, against its formula in Commons Math. */
class FormulaContractTest {
    private static final int N = 200;
    private static final int DX = 6;
    private static final int DY = 4;
    private static final double L = Math.log(20);
    private static final List<double[]> UNITS =
            List.of(new double[] {1, 1}, new double[] {1e6, 1e-6}, new double[] {1e-6, 1e6}, new double[] {1e6, 1e6});

    private final Data drawn = regression(1, N, DX, DY, 0.1, 3, 0.5, 0.05);
    private final Data plain = drawn.withX(scaleColumns(drawn.x(), 1, 1.5, 2, 0.8, 1.2, 2.5));

    /** An estimator with its settings, and the Aᵀ that it must find. */
    private record Case(Estimator estimator, RealMatrix expected) {}

    @OnEachBackend
    void eachEstimatorFollowsItsFormulaInAnyUnits(Backend backend) {
        for (double[] units : UNITS) {
            Data data = plain.withX(plain.x().scalarMultiply(units[0]))
                    .withY(plain.y().scalarMultiply(units[1]));
            for (String name : Estimator.names()) {
                Case known = formula(backend, name, data, units[0], units[1]);
                Fit fit = data.fit(backend, Regression.using(known.estimator).withSigma(0.1 * units[1]));
                assertTrue(fit.rank() > 0, name);
                assertClose(
                        known.expected.transpose().scalarMultiply(units[0] / units[1]),
                        real(fit.coefficients()).scalarMultiply(units[0] / units[1]),
                        1e-6);
                known.estimator
                        .penalty()
                        .ifPresent(
                                penalty -> assertEquals(penalty, fit.penalty().orElseThrow()));
            }
        }
    }

    @OnEachBackend
    void ridgeReportsThePenaltyThatItChose(Backend backend) {
        Data data = plain.withX(plain.x().scalarMultiply(1e3));
        Fit fit = data.fit(backend, Regression.using(Estimator.ridge()));
        assertClose(
                ridge(centred(data.x()), centred(data.y()), fit.penalty().orElseThrow())
                        .transpose(),
                fit.coefficients(),
                1e-10);
    }

    @OnEachBackend
    void compareTunesRidgeAndPlsInTheDatasUnits(Backend backend) {
        Data noisy = regression(2, 40, 25, 3, 1, 1.5);
        Data data = noisy.withX(noisy.x().scalarMultiply(1e4));
        Comparison comparison = Samples.LSE.compare(backend, matrix(data.x()), matrix(data.y()), 5);
        for (String name : List.of("ridge", "pls")) {
            Comparison.Score tuned = score(comparison, name);
            assertTrue(tuned.error() < 0.7 * score(comparison, "lse").error(), name);
            Comparison again =
                    Regression.using(tuned.estimator()).compare(backend, matrix(data.x()), matrix(data.y()), 5);
            assertEquals(tuned.error(), score(again, name).error(), 1e-12);
        }
    }

    private static Comparison.Score score(Comparison comparison, String name) {
        return comparison.scores().stream()
                .filter(score -> score.estimator().name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private Case formula(Backend backend, String name, Data data, double xUnit, double yUnit) {
        RealMatrix x = centred(data.x());
        RealMatrix y = centred(data.y());
        RealMatrix whole = Reference.leastSquares(x, y);
        double sigma = 0.1 * yUnit;
        double[] s = singularValues(x);
        double least = s[DX - 1];
        double paper = 2 * sigma * (Math.sqrt(DX) + Math.sqrt(DY) + Math.sqrt(L)) / least;
        double sharp = sigma
                * (Math.sqrt(Arrays.stream(s).map(v -> 1 / (v * v)).sum())
                        + (Math.sqrt(DY) + Math.sqrt(2 * L)) / least);
        double nuclear = 0.05 * xUnit * yUnit;
        return switch (name) {
            case "lse" -> new Case(Estimator.leastSquares(), whole);
            case "rlse" -> new Case(Estimator.rankConstrained(2), whole.multiply(rightProjector(whole, 2)));
            case "rrr" -> new Case(Estimator.reducedRank(2), whole.multiply(rightProjector(x.multiply(whole), 2)));
            case "tlse" -> new Case(Estimator.thresholded(), whole.multiply(projectorAbove(whole, paper)));
            case "tlse-sharp" -> new Case(Estimator.sharpThresholded(), whole.multiply(projectorAbove(whole, sharp)));
            case "rsc" ->
                new Case(
                        Estimator.rankSelection().withPenalty(9 * yUnit * yUnit),
                        whole.multiply(projectorAbove(x.multiply(whole), 3 * yUnit)));
            case "nuclear" -> new Case(Estimator.nuclear().withPenalty(nuclear), nuclear(x, y, nuclear));
            case "tnuclear" -> {
                RealMatrix shrunk = nuclear(x, y, nuclear);
                yield new Case(
                        Estimator.thresholdedNuclear().withPenalty(nuclear),
                        shrunk.multiply(projectorAbove(shrunk, 2 * nuclear * N / (least * least))));
            }
            case "ridge" ->
                new Case(Estimator.ridge().withPenalty(300 * xUnit * xUnit), ridge(x, y, 300 * xUnit * xUnit));
            case "pls" -> new Case(Estimator.partialLeastSquares(5), nipals(x, y, 5));
            // ShrinkageTest holds it to its formulas in plain units.
            case "shrinkage" ->
                new Case(
                        Estimator.shrinkage(),
                        real(plain.fit(
                                                backend,
                                                Regression.using(Estimator.shrinkage())
                                                        .withSigma(0.1))
                                        .coefficients())
                                .transpose()
                                .scalarMultiply(yUnit / xUnit));
            default -> throw new AssertionError("add the formula of " + name);
        };
    }

    private static RealMatrix projectorAbove(RealMatrix matrix, double floor) {
        return rightProjector(matrix, (int) Arrays.stream(singularValues(matrix))
                .filter(value -> value > floor)
                .count());
    }

    private static RealMatrix ridge(RealMatrix x, RealMatrix y, double penalty) {
        RealMatrix normal = x.transpose()
                .multiply(x)
                .add(MatrixUtils.createRealIdentityMatrix(DX).scalarMultiply(penalty));
        return Reference.leastSquares(normal, x.transpose().multiply(y));
    }

    /** By plain proximal gradient steps. */
    private static RealMatrix nuclear(RealMatrix x, RealMatrix y, double penalty) {
        RealMatrix gram = x.transpose().multiply(x);
        RealMatrix cross = x.transpose().multiply(y);
        double step = 1 / singularValues(gram)[0];
        RealMatrix b = MatrixUtils.createRealMatrix(DX, DY);
        for (int i = 0; i < 400; i++) {
            SingularValueDecomposition svd = new SingularValueDecomposition(
                    b.add(cross.subtract(gram.multiply(b)).scalarMultiply(step)));
            double[] lowered = Arrays.stream(svd.getSingularValues())
                    .map(value -> Math.max(0, value - N * penalty * step))
                    .toArray();
            b = scaleColumns(svd.getU(), lowered).multiply(svd.getVT());
        }
        return b;
    }

    /** Least squares on the span of the weights, which NIPALS finds by deflating X. */
    private static RealMatrix nipals(RealMatrix x, RealMatrix y, int components) {
        RealMatrix weights = MatrixUtils.createRealMatrix(DX, components);
        RealMatrix left = x;
        for (int k = 0; k < components; k++) {
            RealMatrix weight = new SingularValueDecomposition(left.transpose().multiply(y))
                    .getU()
                    .getColumnMatrix(0);
            weights.setColumnMatrix(k, weight);
            RealMatrix score = left.multiply(weight);
            left = left.subtract(score.multiply(Reference.leastSquares(score, left)));
        }
        return weights.multiply(Reference.leastSquares(x.multiply(weights), y));
    }
}
