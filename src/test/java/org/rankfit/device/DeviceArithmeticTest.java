package org.rankfit.device;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.function.UnaryOperator;
import org.rankfit.testing.OnEachBackend;

/** Sums, functions, norms, slices and thresholding, against values worked out on paper. */
class DeviceArithmeticTest {
    private static final double[][] A = {{1, -4, 9}, {16, 0, -1}};

    /** 5 u₁v₁ᵀ + 2 u₂v₂ᵀ, with u₁ = (0.6, 0.8), u₂ = (−0.8, 0.6), and v₁ and v₂ the first and the last axis. */
    private static final double[][] B = {{3, 0, -1.6}, {4, 0, 1.2}};

    private static void assertEntries(DeviceBatch actual, double... expected) {
        assertArrayEquals(expected, actual.download().toRowMajor(actual.items() - 1), 1e-13);
    }

    @OnEachBackend
    void entryByEntry(Backend backend) {
        try (Scope scope = backend.openScope()) {
            DeviceBatch a = scope.upload(HostBatch.of(B, A));
            DeviceBatch row = a.constant(new double[][] {{1, 2, 4}});
            assertEntries(a.plus(row), 2, -2, 13, 17, 2, 3);
            assertEntries(a.minus(a.block(0, 0, 2, 1)), 0, -5, 8, 0, -16, -17);
            assertEntries(a.timesEach(row).times(0.5).plus(1), 1.5, -3, 19, 9, 1, -1);
            assertEntries(a.dividedBy(a.constant(2)), 0.5, -2, 4.5, 8, 0, -0.5);
            assertEntries(a.abs().sqrt(), 1, 2, 3, 4, 0, 1);
            assertEntries(a.min(2).max(-2), 1, -2, 2, 2, 0, -1);
            assertEntries(a.above(0), 1, 0, 1, 1, 0, 0);
            assertEntries(row.log(), 0, Math.log(2), Math.log(4));
            assertEntries(row.exp(), Math.E, Math.exp(2), Math.exp(4));
        }
    }

    @OnEachBackend
    void sumsNormsAndBlocks(Backend backend) {
        try (Scope scope = backend.openScope()) {
            DeviceBatch a = scope.upload(HostBatch.of(A));
            DeviceBatch b = scope.upload(HostBatch.of(B));
            assertEntries(a.sum(), 21);
            assertEntries(a.rowSums(), 6, 15);
            assertEntries(a.columnSums(), 17, -4, 8);
            assertEntries(a.block(1, 1, 1, 2), 0, -1);
            assertEntries(b.times(1e200).frobeniusNorm().times(1e-200), Math.sqrt(29));
            assertEntries(b.spectralNorm(), 5);
            assertThrows(IllegalArgumentException.class, () -> a.block(1, 1, 2, 2));
            assertThrows(IllegalArgumentException.class, () -> a.plus(a.transpose()));
            assertThrows(IllegalArgumentException.class, () -> a.thresholdSingularValues(a));
        }
    }

    @OnEachBackend
    void thresholding(Backend backend) {
        try (Scope scope = backend.openScope()) {
            DeviceBatch b = scope.upload(HostBatch.of(A, B));
            assertEntries(b.thresholdSingularValues(b.constant(3)), 3, 0, 0, 4, 0, 0);
            assertEntries(b.transpose().thresholdSingularValues(b.constant(1)), 3, 4, 0, 0, -1.6, 1.2);
            assertEntries(b.softThresholdSingularValues(b.constant(1)), 2.4, 0, -0.8, 3.2, 0, 0.6);
            assertEntries(b.softThresholdSingularValues(b.spectralNorm().times(0.5)), 1.5, 0, 0, 2, 0, 0);
            assertEntries(b.softThresholdSingularValues(b.constant(99)), 0, 0, 0, 0, 0, 0);
            assertEntries(b.softThresholdSingularValues(b.constant(-1)), 3, 0, -1.6, 4, 0, 1.2);
        }
    }

    @OnEachBackend
    void noOperationHidesAFailure(Backend backend) {
        List<UnaryOperator<DeviceBatch>> operations = List.of(
                a -> a.block(0, 0, 1, 1),
                a -> a.max(0),
                a -> a.times(-1).min(0),
                a -> a.above(0),
                DeviceBatch::exp,
                DeviceBatch::cholesky,
                DeviceBatch::spectralNorm,
                DeviceBatch::frobeniusNorm,
                a -> a.symmetricEigen().eigenvalues(),
                a -> a.constant(1).dividedBy(a),
                a -> a.thresholdSingularValues(a.constant(99)),
                a -> a.softThresholdSingularValues(a.constant(99)),
                a -> a.constant(A).thresholdSingularValues(a.sum().abs()));
        try (Scope scope = backend.openScope()) {
            DeviceBatch a = scope.upload(HostBatch.of(
                    new double[][] {{2, 1}, {Double.NEGATIVE_INFINITY, 2}}, new double[][] {{2, 1}, {1, 2}}));
            for (int i = 0; i < operations.size(); i++) {
                assertEquals(
                        List.of(Status.NOT_FINITE, Status.OK),
                        operations.get(i).apply(a).statuses(),
                        "operation " + i);
            }
        }
    }

    @OnEachBackend
    void theFirstFailureOutlastsALongChain(Backend backend) {
        try (Scope scope = backend.openScope()) {
            DeviceBatch a = scope.upload(HostBatch.of(new double[][] {{-1}}, new double[][] {{1}}))
                    .cholesky();
            for (int step = 0; step < 3000; step++) {
                a = a.plus(1);
            }
            assertEquals(List.of(Status.NOT_POSITIVE_DEFINITE, Status.OK), a.statuses());
            assertEntries(a, 3001);
        }
    }
}
