package org.rankfit.internal.estimate;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.rankfit.internal.estimate.ShrinkageRun.squaredNorm;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.Estimator;
import org.rankfit.Regression;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.RandomStream;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.testing.Reference;
import org.rankfit.testing.TestBackends;

class ShrinkageAccuracyTest {
    private static final Path DATA = Path.of("../shared/data");
    private static final int SIZE = 50;
    private static final int SAMPLES = 1000;
    private static final int TRIALS = 4;

    private final Backend backend = TestBackends.all().get(0);
    private final Random random = new Random(2);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void beatsTheBestRivalOnThePapersGrids(boolean knownSigma) {
        double[] ratios = new double[16];
        int cell = 0;
        for (int rank : new int[] {10, 45}) {
            for (int power : new int[] {0, 1}) {
                for (double decay : new double[] {0.1, 1, 2, 3}) {
                    RealMatrix b = Reference.withSingularValues(random, SIZE, SIZE, decaying(rank, decay));
                    ratios[cell++] = againstRivals(b, rank, power, knownSigma);
                }
            }
        }
        assertTrue(StatUtils.geometricMean(ratios) <= 0.85 && StatUtils.max(ratios) <= 1.1, Arrays.toString(ratios));
    }

    @Test
    void keepsUpWhenTheSignalLiesInTheWeakestFeatures() {
        RealMatrix b = MatrixUtils.createRealDiagonalMatrix(Arrays.copyOf(decaying(45, 0.5), SIZE));
        RealMatrix weakestLast = b.getSubMatrix(
                IntStream.range(0, SIZE).map(i -> Math.floorMod(44 - i, SIZE)).toArray(),
                IntStream.range(0, SIZE).toArray());
        for (RealMatrix aligned : List.of(b, weakestLast)) {
            double ratio = againstRivals(aligned, 45, 1, true);
            assertTrue(ratio <= 1.1, "ratio " + ratio);
        }
    }

    @Test
    void beatsTunedRidgeOnRealData() throws IOException {
        RealMatrix macro = load("macrodata/states.csv");
        RealMatrix furnace = load("glassfurnace/states.csv");
        RealMatrix driven = MatrixUtils.createRealMatrix(furnace.getRowDimension(), 9);
        driven.setSubMatrix(furnace.getData(), 0, 0);
        driven.setSubMatrix(load("glassfurnace/inputs.csv").getData(), 0, 6);
        double[] ratios = {
            crossValidated(load("yeast/x.csv"), load("yeast/y.csv")),
            crossValidated(load("mice/x.csv"), load("mice/y.csv")),
            crossValidated(load("tecator/x.csv"), load("tecator/y.csv")),
            forwardInTime(macro, macro),
            forwardInTime(driven, furnace)
        };
        assertTrue(StatUtils.geometricMean(ratios) <= 0.97 && StatUtils.max(ratios) <= 1.03, Arrays.toString(ratios));
    }

    @Test
    void staysCloseToTunedRidgeWithFewRows() throws IOException {
        RealMatrix x = load("yeast/x.csv");
        RealMatrix y = load("yeast/y.csv");
        double[] ratios = IntStream.of(30, 50, 80, 110, 135, 150)
                .mapToDouble(n -> crossValidated(rows(x, range(200, 200 + n)), rows(y, range(200, 200 + n))))
                .toArray();
        assertTrue(StatUtils.mean(ratios) <= 1.02 && StatUtils.max(ratios) <= 1.08, Arrays.toString(ratios));
    }

    /** Tecator repeats some rows, so with about as many rows as features the residual is zero though there is noise. */
    @Test
    void repeatedRowsAreNotTakenForNoiselessData() throws IOException {
        int[] first = range(0, 110);
        double ratio = crossValidated(rows(load("tecator/x.csv"), first), rows(load("tecator/y.csv"), first));
        assertTrue(ratio <= 1.08, "ratio " + ratio);
    }

    private static double[] decaying(int rank, double decay) {
        return IntStream.rangeClosed(1, rank)
                .mapToDouble(j -> Math.pow(j, -decay))
                .toArray();
    }

    /** The error over the best rival's, where feature j has standard deviation j^power. */
    private double againstRivals(RealMatrix b, int rank, int power, boolean knownSigma) {
        double sigma = rank == 10 ? 0.1 : 0.4;
        try (Workspace workspace = Workspace.open(DeviceAccess.engine(backend), TRIALS, SIZE)) {
            Batch trials = workspace.scalars(
                    IntStream.range(0, TRIALS).asDoubleStream().toArray());
            Batch r = workspace
                    .bartlett(new RandomStream(1, 0), trials, SAMPLES, SIZE)
                    .times(workspace.share(new Dense(1, SIZE, decaying(SIZE, -power))));
            Batch truth = workspace.share(Dense.of(b.getData()));
            Batch noise = workspace.draw(Distribution.NORMAL, new RandomStream(2, 0), trials, 0, SIZE, SIZE);
            Batch residuals = workspace.bartlett(new RandomStream(3, 0), trials, SAMPLES - SIZE, SIZE);
            Conditions conditions = new Conditions(
                    workspace.scalar(SAMPLES),
                    workspace.scalar(SAMPLES - SIZE),
                    residuals.times(sigma).gram(),
                    knownSigma ? workspace.scalar(sigma) : null,
                    0.05,
                    false);
            Problem problem = Problem.of(r, r.dot(truth).plus(noise.times(sigma)), conditions);
            double[] errors = Stream.of(
                            Catalogue.SHRINKAGE, Catalogue.LSE, Catalogue.RLSE, Catalogue.TLSE, Catalogue.RSC)
                    .map(method -> method.estimate(
                                    problem, Recipe.offering(method, rank, null).rankOrAny(), null)
                            .coefficients())
                    .mapToDouble(estimate ->
                            StatUtils.sum(estimate.minus(truth).sumOfSquares().downloadScalars()))
                    .toArray();
            return errors[0] / StatUtils.min(errors, 1, 4);
        }
    }

    /** Five folds of consecutive rows. */
    private double crossValidated(RealMatrix x, RealMatrix y) {
        int n = x.getRowDimension();
        double[] errors = new double[2];
        for (int k = 0; k < 5; k++) {
            int fold = k;
            int[] train = IntStream.range(0, n).filter(i -> i * 5 / n != fold).toArray();
            int[] test = IntStream.range(0, n).filter(i -> i * 5 / n == fold).toArray();
            addErrors(x, y, train, test, errors);
        }
        return errors[0] / errors[1];
    }

    /** Predicts each of the last five tenths from all before it. */
    private double forwardInTime(RealMatrix now, RealMatrix states) {
        int n = states.getRowDimension() - 1;
        RealMatrix next = rows(states, range(1, n + 1));
        double[] errors = new double[2];
        for (int k = 5; k < 10; k++) {
            addErrors(now, next, range(0, n * k / 10), range(n * k / 10, n * (k + 1) / 10), errors);
        }
        return errors[0] / errors[1];
    }

    /** Adds the held-out squared errors of shrinkage and of ridge. */
    private void addErrors(RealMatrix x, RealMatrix y, int[] train, int[] test, double[] errors) {
        RealMatrix centredX = centred(x, train);
        RealMatrix centredY = centred(y, train);
        RealMatrix[] estimates = {
            ShrinkageRun.fitWith(backend, rows(x, train), rows(y, train), Regression.using(Estimator.shrinkage()))
                    .coefficients(),
            tunedRidge(rows(centredX, train), rows(centredY, train))
        };
        for (int i = 0; i < 2; i++) {
            errors[i] += squaredNorm(rows(centredX, test).multiply(estimates[i]).subtract(rows(centredY, test)));
        }
    }

    /** Ridge at the best of 80 penalties by leave-one-out error, from centred data. */
    private static RealMatrix tunedRidge(RealMatrix x, RealMatrix y) {
        SingularValueDecomposition svd = new SingularValueDecomposition(x);
        double[] s = Arrays.copyOf(svd.getSingularValues(), ShrinkageRun.rank(svd));
        int q = s.length;
        RealMatrix u = svd.getU().getSubMatrix(0, x.getRowDimension() - 1, 0, q - 1);
        RealMatrix w = u.transpose().multiply(y);
        double least = 1e-3 * s[q - 1] * s[q - 1];
        double bestError = Double.POSITIVE_INFINITY;
        double[] bestGains = {};
        for (int step = 0; step < 80; step++) {
            double penalty = least * Math.pow(100 * s[0] * s[0] / least, step / 79.0);
            double[] filter =
                    Arrays.stream(s).map(v -> v * v / (v * v + penalty)).toArray();
            double error = leaveOneOutError(u, w, y, filter);
            if (error < bestError) {
                bestError = error;
                bestGains = Arrays.stream(s).map(v -> v / (v * v + penalty)).toArray();
            }
        }
        return svd.getV().getSubMatrix(0, x.getColumnDimension() - 1, 0, q - 1).multiply(scaleRows(bestGains, w));
    }

    private static double leaveOneOutError(RealMatrix u, RealMatrix w, RealMatrix y, double[] filter) {
        RealMatrix residuals = y.subtract(u.multiply(scaleRows(filter, w)));
        double error = 0;
        for (int i = 0; i < u.getRowDimension(); i++) {
            double[] row = u.getRow(i);
            double leverage = 1.0 / u.getRowDimension();
            for (int j = 0; j < row.length; j++) {
                leverage += filter[j] * row[j] * row[j];
            }
            error += StatUtils.sumSq(residuals.getRow(i)) / Math.pow(1 - leverage, 2);
        }
        return error;
    }

    private static RealMatrix scaleRows(double[] scales, RealMatrix matrix) {
        RealMatrix scaled = matrix.copy();
        for (int i = 0; i < scales.length; i++) {
            scaled.setRowVector(i, matrix.getRowVector(i).mapMultiply(scales[i]));
        }
        return scaled;
    }

    /** All rows, less the mean of the training rows. */
    private static RealMatrix centred(RealMatrix matrix, int[] train) {
        RealMatrix training = rows(matrix, train);
        RealMatrix centred = matrix.copy();
        for (int j = 0; j < matrix.getColumnDimension(); j++) {
            centred.setColumnVector(j, matrix.getColumnVector(j).mapSubtract(StatUtils.mean(training.getColumn(j))));
        }
        return centred;
    }

    private static RealMatrix rows(RealMatrix matrix, int[] rows) {
        return matrix.getSubMatrix(rows, range(0, matrix.getColumnDimension()));
    }

    private static int[] range(int from, int to) {
        return IntStream.range(from, to).toArray();
    }

    private static RealMatrix load(String name) throws IOException {
        assumeTrue(Files.isDirectory(DATA) || "true".equals(System.getenv("CI")), "the public data sets are missing");
        return Reference.matrix(Files.readAllLines(DATA.resolve(name)).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.split(","))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new));
    }
}
