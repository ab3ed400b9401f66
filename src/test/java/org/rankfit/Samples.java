package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.function.Executable;
import org.rankfit.device.Backend;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.testing.Reference;

/** Simulated data and assertions for the tests of the public API. */
final class Samples {
    static final Regression LSE = Regression.using(Estimator.leastSquares());
    static final Regression TLSE = Regression.using(Estimator.thresholded());

    private Samples() {}

    /** Y = X Aᵀ + noise. */
    record Data(RealMatrix x, RealMatrix y, RealMatrix a) {
        Fit fit(Backend backend, Regression regression) {
            return regression.fit(backend, matrix(x), matrix(y));
        }

        Data withX(RealMatrix other) {
            return new Data(other, y, a);
        }

        Data withY(RealMatrix other) {
            return new Data(x, other, a);
        }

        Data rows(int from, int to) {
            return new Data(Samples.rows(x, from, to), Samples.rows(y, from, to), a);
        }

        Summary summary(Backend backend) {
            return Summary.of(backend, matrix(x), matrix(y));
        }

        /** The minimum-norm slopes of a fit with an intercept, dy × dx. */
        RealMatrix leastSquares() {
            return Reference.leastSquares(centred(x), centred(y)).transpose();
        }
    }

    static Data regression(long seed, int n, int dx, int dy, double sigma, double... singularValues) {
        Random random = new Random(seed);
        RealMatrix x = Reference.gaussian(random, n, dx);
        RealMatrix a = Reference.withSingularValues(random, dy, dx, singularValues);
        return new Data(
                x,
                x.multiply(a.transpose()).add(Reference.gaussian(random, n, dy).scalarMultiply(sigma)),
                a);
    }

    /** 60 rows, 5 features, 4 targets, rank 2. */
    static Data small(long seed) {
        return regression(seed, 60, 5, 4, 0.05, 3, 1);
    }

    static List<Estimator> estimators() {
        return estimators(2);
    }

    /** Every estimator, with the rank 2 or this many components where it needs them. */
    static List<Estimator> estimators(int components) {
        return Estimator.names().stream()
                .map(label -> switch (Catalogue.named(label).rankRole()) {
                    case EXACT -> Estimator.named(label, 2);
                    case COMPONENTS -> Estimator.named(label, components);
                    default -> Estimator.named(label);
                })
                .toList();
    }

    static Matrix matrix(RealMatrix matrix) {
        return Matrix.of(matrix.getData());
    }

    static RealMatrix real(Matrix matrix) {
        return Reference.matrix(matrix.toArray());
    }

    static RealMatrix rows(RealMatrix matrix, int from, int to) {
        return matrix.getSubMatrix(from, to - 1, 0, matrix.getColumnDimension() - 1);
    }

    static RealMatrix columns(RealMatrix matrix, int from, int to) {
        return matrix.getSubMatrix(0, matrix.getRowDimension() - 1, from, to - 1);
    }

    static RealMatrix beside(RealMatrix... parts) {
        return Reference.matrix(IntStream.range(0, parts[0].getRowDimension())
                .mapToObj(i -> Arrays.stream(parts)
                        .flatMapToDouble(part -> Arrays.stream(part.getRow(i)))
                        .toArray())
                .toArray(double[][]::new));
    }

    static RealMatrix filled(int rows, int columns, double value) {
        return MatrixUtils.createRealMatrix(rows, columns).scalarAdd(value);
    }

    static RealMatrix scaleColumns(RealMatrix matrix, double... scales) {
        return matrix.multiply(MatrixUtils.createRealDiagonalMatrix(scales));
    }

    static RealMatrix centred(RealMatrix matrix) {
        int n = matrix.getRowDimension();
        return matrix.subtract(filled(n, 1, 1).multiply(filled(1, n, 1.0 / n).multiply(matrix)));
    }

    /** [A | c]. */
    static RealMatrix terms(Fit fit) {
        return beside(real(fit.coefficients()), MatrixUtils.createColumnRealMatrix(fit.intercept()));
    }

    static void assertClose(RealMatrix expected, Matrix actual, double tolerance) {
        assertClose(expected, real(actual), tolerance);
    }

    static void assertClose(RealMatrix expected, RealMatrix actual, double tolerance) {
        Reference.assertClose(expected, actual.getData(), tolerance);
    }

    static void assertRefused(Executable call, String... words) {
        String message = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(Arrays.stream(words).allMatch(message::contains), message);
    }

    /** Returns the warning that has all these words. */
    static String assertWarns(Fit fit, String... words) {
        return fit.warnings().stream()
                .filter(warning -> Arrays.stream(words).allMatch(warning::contains))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no warning has " + List.of(words) + ": " + fit.warnings()));
    }
}
