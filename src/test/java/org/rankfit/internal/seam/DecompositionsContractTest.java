package org.rankfit.internal.seam;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.testing.Batches.assertEach;
import static org.rankfit.testing.Batches.gaussians;
import static org.rankfit.testing.Batches.upload;
import static org.rankfit.testing.Reference.assertClose;
import static org.rankfit.testing.Reference.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.testing.Batches;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;

class DecompositionsContractTest {
    /** Singular values by index: spread, equal, two tight clusters, graded, rank 3, one far above the rest, and zero. */
    private static final List<IntToDoubleFunction> SPECTRA = List.of(
            j -> 1.0 / (j + 1),
            j -> 2,
            j -> (j < 3 ? 1 : 0.1) * (1 - 1e-13 * j),
            j -> Math.pow(0.2, j),
            j -> Math.max(0, 3 - j),
            j -> j == 0 ? 1 : 1e-4 / j,
            j -> 0);

    private final Random random = new Random(2);

    @OnEachBackend
    void choleskyAndTriangularSolves(Backend backend) {
        for (int size : new int[] {1, 2, 9, 19}) {
            Batches.inEachBatchSize(backend, workspace -> {
                List<RealMatrix> grams = gaussians(random, workspace, 3 * size + 5, size).stream()
                        .map(x -> x.transpose().multiply(x))
                        .toList();
                List<RealMatrix> inverses = grams.stream()
                        .map(g -> MatrixUtils.inverse(new CholeskyDecomposition(g).getLT()))
                        .toList();
                List<RealMatrix> b = gaussians(random, workspace, size, 11);
                Batch r = Decompositions.cholesky(upload(workspace, grams));
                assertEach(i -> new CholeskyDecomposition(grams.get(i)).getLT(), r, 1e-13);
                assertEach(inverses::get, Decompositions.invert(r), 1e-13);
                assertEach(
                        i -> inverses.get(i).multiply(b.get(i)), Decompositions.solve(r, upload(workspace, b)), 1e-13);
                assertEach(
                        i -> inverses.get(i).transpose().multiply(b.get(i)),
                        Decompositions.solveTransposed(r, upload(workspace, b)),
                        1e-13);
            });
        }
    }

    @OnEachBackend
    void qrTakesAnyShapeRankAndScale(Backend backend) {
        for (int rows : new int[] {3, 6, 21}) {
            Batches.inEachBatchSize(backend, workspace -> {
                List<RealMatrix> a = gaussians(random, workspace, rows, 6);
                a.forEach(item -> item.setColumn(1, new double[rows]));
                a.forEach(item -> item.setColumn(4, item.getColumn(2)));
                Batch scales = workspace.share(Dense.of(new double[][] {{1e200, 1, 1, 1e-200, 1, 1}}));
                Batch r = Decompositions.triangularize(upload(workspace, a).times(scales))
                        .over(scales);
                assertEach(i -> a.get(i).transpose().multiply(a.get(i)), r.gram(), 1e-14);
                r.download().forEach(item -> assertClose(Batches.upperPart(matrix(item.toArray())), item.toArray(), 0));
            });
        }
    }

    @OnEachBackend
    void svdOfHardSpectra(Backend backend) {
        for (int[] shape : new int[][] {{1, 1}, {1, 4}, {9, 5}, {7, 16}}) {
            int size = Math.min(shape[0], shape[1]);
            List<RealMatrix> a = withEachSpectrum(shape[0], shape[1]);
            try (Workspace workspace = Batches.open(backend, a.size())) {
                Decompositions.Svd svd = Decompositions.svd(upload(workspace, a));
                assertEach(i -> MatrixUtils.createColumnRealMatrix(values(i, size)), svd.values(), 1e-13);
                assertEach(a::get, svd.u().times(svd.values().transpose()).dotTranspose(svd.v()), 1e-13);
                assertEach(
                        i -> MatrixUtils.createRealIdentityMatrix(size), svd.u().gram(), 1e-13);
                assertEach(
                        i -> MatrixUtils.createRealIdentityMatrix(size), svd.v().gram(), 1e-13);
            }
        }
    }

    @OnEachBackend
    void spectralNormAtAnyScale(Backend backend) {
        for (int[] shape : new int[][] {{1, 1}, {2, 2}, {4, 9}, {17, 17}}) {
            inOneBatchAndAlone(backend, withEachSpectrum(shape[0], shape[1]), (batch, first) -> {
                for (double scale : new double[] {1, 1e-140, 1e140}) {
                    double[] norms =
                            Decompositions.spectralNorm(batch.times(scale)).downloadScalars();
                    for (int i = 0; i < norms.length; i++) {
                        assertEquals(SPECTRA.get(first + i).applyAsDouble(0), norms[i] / scale, 1e-13);
                    }
                }
            });
        }
    }

    @OnEachBackend
    void aSpectrumIsAccurateDownToAnyFloor(Backend backend) {
        for (int[] shape : new int[][] {{1, 1}, {2, 2}, {3, 5}, {3, 11}, {20, 14}}) {
            List<RealMatrix> a = withEachSpectrum(shape[0], shape[1]);
            inOneBatchAndAlone(backend, a, (batch, first) -> {
                Spectrum spectrum = Spectrum.of(batch);
                for (double floor : new double[] {5, 0.45, 0.03, 9e-5, 1e-7}) {
                    Batch values = spectrum.valuesAbove(batch.workspace().scalar(floor));
                    Batch vectors = spectrum.rightVectors(values.above(0).sum());
                    List<Dense> found = values.download();
                    List<Dense> projections =
                            batch.dot(vectors).dotTranspose(vectors).download();
                    for (int i = 0; i < found.size(); i++) {
                        double[] expected = Arrays.stream(values(first + i, spectrum.size()))
                                .filter(s -> s > floor)
                                .toArray();
                        for (int j = 0; j < spectrum.size(); j++) {
                            double s = j < expected.length ? expected[j] : 0;
                            assertEquals(s, found.get(i).get(j, 0), 1e-8 * s);
                        }
                        RealMatrix item = a.get(first + i);
                        assertClose(
                                item.multiply(Reference.rightProjector(item, expected.length)),
                                projections.get(i).toArray(),
                                1e-11);
                    }
                }
            });
        }
    }

    @OnEachBackend
    void aSymmetricSpectrumHasTheEigenvaluesAboveItsFloor(Backend backend) {
        RealMatrix root = Reference.withSingularValues(random, 6, 6, 4, 2, 1);
        inOneBatchAndAlone(backend, Collections.nCopies(8, root), (batch, first) -> {
            Spectrum spectrum = Spectrum.ofSymmetric(batch.gram());
            Batch values = spectrum.valuesAbove(batch.workspace().scalar(3));
            values.download()
                    .forEach(found -> assertArrayEquals(new double[] {16, 4, 0, 0, 0, 0}, found.values(), 1e-13));
            Batch vectors = spectrum.rightVectors(values.above(0).sum());
            assertEach(i -> Reference.rightProjector(root, 2), vectors.dotTranspose(vectors), 1e-12);
        });
    }

    @OnEachBackend
    void aSpectrumThatIsNeverReadLeavesItsMemoryToOthers(Backend backend) {
        RealMatrix a = Reference.withSingularValues(new Random(5), 70, 70, 3, 2, 1);
        try (Workspace workspace = Batches.open(backend, 1)) {
            Batch matrix = Batches.upload(workspace, List.of(a));
            workspace.scoped(() -> Spectrum.of(matrix));
            Batch copy = matrix.copy();
            Spectrum spectrum = Spectrum.of(copy);
            assertEquals(3, Decompositions.spectralNorm(matrix).downloadScalars()[0], 1e-13);
            assertEquals(6, spectrum.valuesAbove(workspace.scalar(0.5)).sum().downloadScalars()[0], 1e-13);
            Batches.assertEach(i -> a, copy, 0);
        }
    }

    @OnEachBackend
    void aNegativeFloorAsksForEveryValue(Backend backend) {
        double[] values = {0.9, 0.5, 1e-2, 1e-7};
        List<RealMatrix> a = Collections.nCopies(8, Reference.withSingularValues(random, 4, 4, values));
        inOneBatchAndAlone(backend, a, (batch, first) -> Spectrum.of(batch)
                .valuesAbove(batch.workspace().scalar(-1))
                .download()
                .forEach(found -> assertArrayEquals(values, found.values(), 1e-14)));
    }

    @OnEachBackend
    void aSpectrumStopsAtItsLimitWhereverTheLargeValuesLie(Backend backend) {
        List<RealMatrix> a = List.of(
                MatrixUtils.createRealDiagonalMatrix(new double[] {5, 4, 3, 2, 1}),
                MatrixUtils.createRealDiagonalMatrix(new double[] {1, 2, 3, 4, 5}),
                MatrixUtils.createRealDiagonalMatrix(new double[] {0, 5, 0, 4, 0}));
        inOneBatchAndAlone(backend, a, (batch, first) -> {
            Spectrum spectrum = Spectrum.of(batch);
            Batch values = spectrum.valuesAbove(batch.workspace().scalar(0), 2);
            assertEach(i -> MatrixUtils.createColumnRealMatrix(new double[] {5, 4, 0, 0, 0}), values, 1e-14);
            Batch vectors = spectrum.rightVectors(batch.workspace().scalar(2));
            assertEach(i -> Reference.rightProjector(a.get(first + i), 2), vectors.dotTranspose(vectors), 1e-14);
        });
    }

    @OnEachBackend
    void aBadItemGetsNanAndSpoilsNoOther(Backend backend) {
        List<UnaryOperator<Batch>> operations = List.of(
                Decompositions::cholesky,
                Decompositions::triangularize,
                Decompositions::singularValues,
                Decompositions::spectralNorm,
                a -> Decompositions.eigen(a).values(),
                a -> Spectrum.of(a).valuesAbove(a.workspace().scalar(0.1)));
        for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
            try (Workspace workspace = Batches.open(backend, 5)) {
                List<RealMatrix> good = gaussians(random, workspace, 12, 6).stream()
                        .map(x -> x.transpose().multiply(x))
                        .toList();
                List<RealMatrix> mixed = new ArrayList<>(good);
                mixed.set(1, good.get(1).copy());
                mixed.get(1).setEntry(2, 4, bad);
                mixed.get(1).setEntry(4, 2, bad);
                for (UnaryOperator<Batch> operation : operations) {
                    List<Dense> expected =
                            operation.apply(upload(workspace, good)).download();
                    List<Dense> found =
                            operation.apply(upload(workspace, mixed)).download();
                    assertTrue(Arrays.stream(found.get(1).values()).allMatch(Double::isNaN));
                    for (int i : new int[] {0, 2, 3, 4}) {
                        assertClose(
                                matrix(expected.get(i).toArray()), found.get(i).toArray(), 1e-13);
                    }
                }
            }
        }
    }

    private interface BatchCheck {
        void run(Batch batch, int firstItem);
    }

    private static void inOneBatchAndAlone(Backend backend, List<RealMatrix> items, BatchCheck check) {
        try (Workspace workspace = Batches.open(backend, items.size())) {
            check.run(upload(workspace, items), 0);
        }
        try (Workspace workspace = Batches.open(backend, 1)) {
            for (int i = 0; i < items.size(); i++) {
                check.run(upload(workspace, items.subList(i, i + 1)), i);
            }
        }
    }

    private List<RealMatrix> withEachSpectrum(int rows, int columns) {
        return IntStream.range(0, SPECTRA.size())
                .mapToObj(i -> Reference.withSingularValues(random, rows, columns, values(i, Math.min(rows, columns))))
                .toList();
    }

    private static double[] values(int spectrum, int size) {
        return IntStream.range(0, size).mapToDouble(SPECTRA.get(spectrum)).toArray();
    }
}
