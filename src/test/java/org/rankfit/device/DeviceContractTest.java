package org.rankfit.device;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.testing.Reference.assertClose;
import static org.rankfit.testing.Reference.gaussian;
import static org.rankfit.testing.Reference.matrix;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;

class DeviceContractTest {
    private static final double[][] DEFINITE = {{4, 2}, {2, 10}}; // R = [2 1; 0 3]
    private static final double[][] INDEFINITE = {{1, 2}, {2, 1}}; // eigenvalues 3 and -1
    private static final double[][] NOT_FINITE = {{1, 0}, {Double.NaN, 1}};

    private final Random random = new Random(3);

    @OnEachBackend
    void aFailureStaysInItsItemAndKeepsItsFirstCause(Backend backend) {
        try (Scope scope = backend.openScope()) {
            DeviceBatch factor =
                    scope.upload(HostBatch.of(INDEFINITE, DEFINITE, NOT_FINITE)).cholesky();
            List<Status> expected = List.of(Status.NOT_POSITIVE_DEFINITE, Status.OK, Status.NOT_FINITE);
            assertEquals(expected, factor.statuses());
            assertEquals(
                    expected,
                    factor.transposeTimes(factor).svd().singularValues().statuses());
            assertArrayEquals(new double[] {2, 1, 0, 3}, factor.download().toRowMajor(1), 1e-15);
            assertTrue(Double.isNaN(factor.download().get(2, 0, 0)));
        }
    }

    @OnEachBackend
    void bothSolvesGiveLeastSquaresAndRefuseDependentColumns(Backend backend) {
        RealMatrix x = gaussian(random, 23, 7);
        RealMatrix y = gaussian(random, 23, 3);
        RealMatrix collinear = x.copy();
        collinear.setColumnVector(5, x.getColumnVector(1).add(x.getColumnVector(2)));
        try (Scope scope = backend.openScope()) {
            DeviceBatch design = scope.upload(HostBatch.of(collinear.getData(), x.getData()));
            DeviceBatch targets = scope.upload(HostBatch.of(y.getData(), y.getData()));
            DeviceBatch byQr = design.solveByQr(targets);
            DeviceBatch byCholesky = design.transposeTimes(design).solveByCholesky(design.transposeTimes(targets));
            assertEquals(List.of(Status.SINGULAR, Status.OK), byQr.statuses());
            assertNotEquals(Status.OK, byCholesky.statuses().get(0));
            assertClose(Reference.leastSquares(x, y), byQr.download().toArray(1), 1e-13);
            assertClose(Reference.leastSquares(x, y), byCholesky.download().toArray(1), 1e-13);
            assertClose(x, design.download().toArray(1), 0);
        }
    }

    @OnEachBackend
    void eigenpairsComeFromTheUpperTriangleInDescendingOrder(Backend backend) {
        try (Scope scope = backend.openScope()) {
            SymmetricEigen eigen =
                    scope.upload(HostBatch.of(new double[][] {{1, 2}, {99, 1}})).symmetricEigen();
            assertArrayEquals(
                    new double[] {3, -1}, eigen.eigenvalues().download().toRowMajor(0), 1e-14);
            HostBatch vectors = eigen.eigenvectors().download();
            assertEquals(0.5, vectors.get(0, 0, 0) * vectors.get(0, 1, 0), 1e-14);
            assertEquals(-0.5, vectors.get(0, 0, 1) * vectors.get(0, 1, 1), 1e-14);
        }
    }

    @OnEachBackend
    void aBatchEqualsItsItemsOneAtATime(Backend backend) {
        double[][][] items = Stream.generate(() -> gaussian(random, 31, 9).getData())
                .limit(7)
                .toArray(double[][][]::new);
        List<UnaryOperator<DeviceBatch>> operations = List.of(
                x -> x.times(x.transpose()),
                x -> x.transposeTimes(x).cholesky(),
                x -> x.transposeTimes(x).symmetricEigen().eigenvalues(),
                x -> x.svd().singularValues());
        try (Scope scope = backend.openScope()) {
            for (UnaryOperator<DeviceBatch> operation : operations) {
                HostBatch together =
                        operation.apply(scope.upload(HostBatch.of(items))).download();
                for (int i = 0; i < items.length; i++) {
                    HostBatch alone = operation
                            .apply(scope.upload(HostBatch.of(items[i])))
                            .download();
                    assertClose(matrix(alone.toArray(0)), together.toArray(i), 1e-13);
                }
            }
        }
    }

    @OnEachBackend
    void aRandomItemDependsOnSeedAndIndexAlone(Backend backend) {
        try (Scope scope = backend.openScope()) {
            double[] first = scope.randomNormal(2, 3, 5, 9).download().toRowMajor(1);
            assertArrayEquals(first, scope.randomNormal(6, 3, 5, 9).download().toRowMajor(1), 1e-14);
            assertNotEquals(first[0], scope.randomNormal(2, 3, 5, 10).download().get(1, 0, 0), 1e-6);
        }
    }

    @OnEachBackend
    void misuseIsNamed(Backend backend) {
        DeviceBatch square;
        try (Scope scope = backend.openScope()) {
            square = scope.upload(HostBatch.of(DEFINITE));
            DeviceBatch wide = scope.randomNormal(1, 3, 4, 0);
            assertEquals(
                    "cannot multiply 2 x 2 by 3 x 4",
                    assertThrows(IllegalArgumentException.class, () -> square.times(wide))
                            .getMessage());
            assertThrows(IllegalArgumentException.class, () -> square.times(scope.randomNormal(2, 2, 2, 0)));
            assertThrows(IllegalArgumentException.class, wide::cholesky);
            assertThrows(IllegalArgumentException.class, () -> scope.randomNormal(1, 2_000_000, 2_000_000, 0));
            var elsewhere = assertThrows(CompletionException.class, CompletableFuture.runAsync(square::download)::join);
            assertInstanceOf(IllegalStateException.class, elsewhere.getCause());
        }
        assertTrue(assertThrows(IllegalStateException.class, square::download)
                .getMessage()
                .contains("closed"));
    }

    @OnEachBackend
    void aClosedBackendRefusesWork(Backend shared) {
        Backend backend = Backend.named(shared.name());
        try (Scope scope = backend.openScope()) {
            DeviceBatch batch = scope.upload(HostBatch.of(DEFINITE));
            backend.close();
            assertThrows(IllegalStateException.class, batch::cholesky);
        }
        assertThrows(IllegalStateException.class, backend::openScope);
    }

    /** Large enough for threads inside the one item, which other callers must not disturb. */
    @Test
    void threadsShareTheCpuBackendOnLargeItems() {
        RealMatrix x = gaussian(random, 450, 400);
        RealMatrix gram = x.transpose().multiply(x);
        try (Backend backend = Backend.named("cpu", 2)) {
            Runnable factorise = () -> {
                try (Scope scope = backend.openScope()) {
                    DeviceBatch design = scope.upload(HostBatch.of(x.getData()));
                    DeviceBatch r = design.transposeTimes(design).cholesky();
                    assertClose(gram, r.transposeTimes(r).download().toArray(0), 1e-13);
                }
            };
            IntStream.range(0, 3)
                    .mapToObj(i -> CompletableFuture.runAsync(factorise))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
    }

    @Test
    void autoTakesTheFirstUsableBackendAndANameNeverFallsBack() {
        try (Backend backend = Backend.auto()) {
            assertEquals(
                    Backend.survey().stream()
                            .filter(Availability::usable)
                            .findFirst()
                            .orElseThrow()
                            .name(),
                    backend.name());
        }
        assertThrows(BackendUnavailableException.class, () -> Backend.named("cuda:999"));
        assertTrue(assertThrows(IllegalArgumentException.class, () -> Backend.named("gpu"))
                .getMessage()
                .contains("'gpu'"));
        assertThrows(IllegalArgumentException.class, () -> Backend.named("cpu", 0));
    }
}
