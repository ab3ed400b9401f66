package org.rankfit.internal.estimate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.testing.Batches.assertEach;
import static org.rankfit.testing.Batches.gaussians;
import static org.rankfit.testing.Batches.upload;
import static org.rankfit.testing.Reference.assertClose;
import static org.rankfit.testing.Reference.matrix;
import static org.rankfit.testing.Reference.rightProjector;
import static org.rankfit.testing.Reference.singularValues;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.testing.Batches;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;

/** Each estimator against its formula in Commons Math. */
class MethodContractTest {
    private static final int N = 400;
    private static final int DX = 7;
    private static final int DY = 5;
    private static final double SIGMA = 0.1;
    private static final double L = Math.log(20);

    private final Random random = new Random(4);
    private List<RealMatrix> x;
    private List<RealMatrix> y;

    @OnEachBackend
    void truncationsOfTheCoefficients(Backend backend) {
        Batches.inEachBatchSize(backend, workspace -> {
            Problem problem = problem(workspace);
            assertEach(
                    this::leastSquares, Catalogue.LSE.estimate(problem, 0, null).coefficients(), 1e-12);
            assertEach(
                    i -> project(i, leastSquares(i), 2),
                    Catalogue.RLSE.estimate(problem, 2, null).coefficients(),
                    1e-12);
            for (Method method : List.of(Catalogue.TLSE, Catalogue.TLSE_SHARP)) {
                Estimate estimate = method.estimate(problem, 0, null);
                assertEach(i -> matrix(new double[][] {{threshold(method, i)}}), estimate.threshold(), 1e-12);
                assertEach(
                        i -> project(i, leastSquares(i), above(leastSquares(i), threshold(method, i))),
                        estimate.coefficients(),
                        1e-12);
                assertEach(
                        i -> matrix(new double[][] {{above(leastSquares(i), threshold(method, i))}}),
                        estimate.rank(),
                        0);
            }
        });
    }

    @OnEachBackend
    void truncationsOfTheFittedValues(Backend backend) {
        Batches.inEachBatchSize(backend, workspace -> {
            Problem problem = problem(workspace);
            double floor = SIGMA * Math.sqrt(2 * (DY + DX));
            assertEach(
                    i -> project(i, fitted(i), 2),
                    Catalogue.RRR.estimate(problem, 2, null).coefficients(),
                    1e-12);
            assertEach(
                    i -> project(i, fitted(i), above(fitted(i), floor)),
                    Catalogue.RSC.estimate(problem, 0, null).coefficients(),
                    1e-12);
            assertEach(
                    i -> project(i, fitted(i), above(fitted(i), 30)),
                    Catalogue.RSC.estimate(problem, 0, workspace.scalar(900)).coefficients(),
                    1e-12);
        });
    }

    @OnEachBackend
    void nuclearIsAFixedPointOfItsProximalStep(Backend backend) {
        try (Workspace workspace = Batches.open(backend, 2)) {
            Problem problem = problem(workspace);
            Estimate estimate = Catalogue.NUCLEAR.estimate(problem, 0, null);
            List<Dense> thresholded =
                    Catalogue.TNUCLEAR.estimate(problem, 0, null).coefficients().download();
            for (int i = 0; i < 2; i++) {
                double[] s = singularValues(x.get(i));
                double mu = 10
                        * SIGMA
                        * s[0]
                        / Math.sqrt(N)
                        * (Math.sqrt((DX + DY) / (double) N) + Math.sqrt(Math.log(10) / (2 * N)));
                RealMatrix b = matrix(estimate.coefficients().download().get(i).toArray());
                RealMatrix gradient =
                        x.get(i).transpose().multiply(x.get(i).multiply(b).subtract(y.get(i)));
                double step = 1 / (s[0] * s[0]);
                assertClose(softThreshold(b.subtract(gradient.scalarMultiply(step)), N * mu * step), b.getData(), 1e-9);
                assertEquals(above(b, 1e-9), estimate.rank().downloadScalars()[i]);
                assertTrue(estimate.gap().downloadScalars()[i] <= Estimate.GAP_TOLERANCE);
                int kept = above(b, 2 * mu * N / (s[DX - 1] * s[DX - 1]));
                assertClose(
                        b.multiply(rightProjector(b, kept)), thresholded.get(i).toArray(), 1e-12);
            }
            assertEach(
                    this::leastSquares,
                    Catalogue.NUCLEAR.estimate(problem, 0, workspace.scalar(0)).coefficients(),
                    1e-10);
            assertEach(
                    i -> MatrixUtils.createRealMatrix(DX, DY),
                    Catalogue.NUCLEAR
                            .estimate(problem, 0, workspace.scalar(1e6))
                            .coefficients(),
                    0);
        }
    }

    @OnEachBackend
    void aFailedItemStaysFailedAndAloneUnderEveryEstimator(Backend backend) {
        try (Workspace workspace = Batches.open(backend, 2)) {
            Problem good = problem(workspace);
            Problem mixed = Problem.of(
                    good.r(), good.projected().failUnless(workspace.scalars(new double[] {0, 1})), good.conditions());
            for (Method method : Catalogue.all()) {
                List<Dense> found =
                        method.estimate(mixed, 2, null).coefficients().download();
                assertFalse(found.get(0).isFinite(), method.label());
                Dense expected =
                        method.estimate(good, 2, null).coefficients().download().get(1);
                assertClose(matrix(expected.toArray()), found.get(1).toArray(), 1e-10);
            }
        }
    }

    @OnEachBackend
    void choleskyIsRefusedWhereItWouldLoseAccuracy(Backend backend) {
        List<RealMatrix> grams = List.of(
                matrix(new double[][] {{4e20, 2}, {2, 10e-20}}), // units alone do no harm
                matrix(new double[][] {{1, 1 - 1e-6}, {1 - 1e-6, 1}}),
                matrix(new double[][] {{1, 0}, {0, 1e-300}}));
        try (Workspace workspace = Batches.open(backend, 3)) {
            double[] corners = SafeCholesky.factor(upload(workspace, grams)).downloadScalars();
            assertArrayEquals(new double[] {2e10, Double.NaN, Double.NaN}, corners, 1e-5);
        }
    }

    private Problem problem(Workspace workspace) {
        x = gaussians(random, workspace, N, DX);
        y = x.stream()
                .map(design -> design.multiply(Reference.withSingularValues(random, DX, DY, 3, 1, 0.05, 0.02))
                        .add(Reference.gaussian(random, N, DY).scalarMultiply(SIGMA)))
                .toList();
        Batch design = upload(workspace, x);
        Batch r = Decompositions.cholesky(design.gram());
        Batch projected = Decompositions.solveTransposed(r, design.transposeDot(upload(workspace, y)));
        return Problem.of(
                r,
                projected,
                new Conditions(
                        workspace.scalar(N), workspace.scalar(N - DX), null, workspace.scalar(SIGMA), 0.05, false));
    }

    private double threshold(Method method, int item) {
        double[] s = singularValues(x.get(item));
        return method.equals(Catalogue.TLSE)
                ? 2 * SIGMA * (Math.sqrt(DX) + Math.sqrt(DY) + Math.sqrt(L)) / s[DX - 1]
                : SIGMA
                        * (Math.sqrt(Arrays.stream(s).map(v -> 1 / (v * v)).sum())
                                + (Math.sqrt(DY) + Math.sqrt(2 * L)) / s[DX - 1]);
    }

    private RealMatrix leastSquares(int item) {
        return Reference.leastSquares(x.get(item), y.get(item));
    }

    private RealMatrix fitted(int item) {
        return x.get(item).multiply(leastSquares(item));
    }

    private RealMatrix project(int item, RealMatrix source, int rank) {
        return leastSquares(item).multiply(rightProjector(source, rank));
    }

    private static int above(RealMatrix a, double floor) {
        return (int) Arrays.stream(singularValues(a)).filter(s -> s > floor).count();
    }

    private static RealMatrix softThreshold(RealMatrix a, double amount) {
        SingularValueDecomposition svd = new SingularValueDecomposition(a);
        double[] lowered = Arrays.stream(svd.getSingularValues())
                .map(s -> Math.max(0, s - amount))
                .toArray();
        return svd.getU()
                .multiply(MatrixUtils.createRealDiagonalMatrix(lowered))
                .multiply(svd.getVT());
    }
}
