package org.rankfit.internal.seam;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.rankfit.testing.Batches.assertEach;
import static org.rankfit.testing.Batches.gaussians;
import static org.rankfit.testing.Batches.upload;
import static org.rankfit.testing.Reference.matrix;

import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.testing.Batches;
import org.rankfit.testing.OnEachBackend;

class BatchContractTest {
    private static final double NAN = Double.NaN;
    private final Random random = new Random(1);

    @OnEachBackend
    void productsOfOddShapes(Backend backend) {
        for (int[] shape : new int[][] {
            {1, 1, 1}, {2, 7, 3}, {13, 1, 9}, {5, 18, 1}, {7, 1, 1}, {16, 3, 1}, {17, 10, 14}, {19, 18, 6}
        }) {
            Batches.inEachBatchSize(backend, workspace -> {
                List<RealMatrix> a = gaussians(random, workspace, shape[0], shape[1]);
                List<RealMatrix> b = gaussians(random, workspace, shape[1], shape[2]);
                Batch left = upload(workspace, a);
                Batch right = upload(workspace, b);
                for (Batch product : List.of(
                        left.dot(right), left.transpose().transposeDot(right), left.dotTranspose(right.transpose()))) {
                    assertEach(i -> a.get(i).multiply(b.get(i)), product, 1e-13);
                }
                assertEach(i -> a.get(i).transpose().multiply(a.get(i)), left.gram(), 1e-14);
                assertEach(i -> a.get(i).multiply(a.get(i).transpose()), left.dotTranspose(left), 1e-14);
                assertEach(a::get, left, 0);
            });
        }
    }

    @OnEachBackend
    void eachItemScalesItsOwnTerm(Backend backend) {
        Batches.inEachBatchSize(backend, workspace -> {
            List<RealMatrix> a = gaussians(random, workspace, 3, 5);
            List<RealMatrix> b = gaussians(random, workspace, 3, 5);
            List<RealMatrix> factor = gaussians(random, workspace, 1, 1);
            Batch sum = upload(workspace, a).plusScaled(upload(workspace, b), upload(workspace, factor));
            assertEach(i -> a.get(i).add(b.get(i).scalarMultiply(factor.get(i).getEntry(0, 0))), sum, 1e-14);
        });
    }

    @OnEachBackend
    void productsThatSkipATriangleOfZeros(Backend backend) {
        for (int[] shape : new int[][] {{11, 11}, {5, 12}}) {
            Batches.inEachBatchSize(backend, workspace -> {
                List<RealMatrix> r = gaussians(random, workspace, shape[0], shape[1]).stream()
                        .map(Batches::upperPart)
                        .toList();
                List<RealMatrix> b = gaussians(random, workspace, shape[1], shape[0]);
                Batch upper = upload(workspace, r).asUpper();
                Batch full = upload(workspace, b);
                assertEach(i -> r.get(i).multiply(b.get(i)), upper.dot(full), 1e-14);
                assertEach(i -> b.get(i).multiply(r.get(i)), full.dot(upper), 1e-14);
                assertEach(i -> b.get(i).multiply(r.get(i)).transpose(), upper.transposeDot(full.transpose()), 1e-14);
                assertEach(
                        i -> r.get(i).multiply(b.get(i)).transpose(),
                        full.transpose().dotTranspose(upper),
                        1e-14);
                assertEach(i -> r.get(i).transpose().multiply(r.get(i)), upper.gram(), 1e-14);
                assertEach(i -> r.get(i).multiply(r.get(i).transpose()), upper.dotTranspose(upper), 1e-14);
            });
        }
    }

    @OnEachBackend
    void sumsOverChunksAreTheProductsOfAllRows(Backend backend) {
        for (int[] widths : new int[][] {{1, 1}, {7, 5}, {3, 11}}) {
            Batches.inEachBatchSize(backend, workspace -> {
                List<RealMatrix> x = gaussians(random, workspace, 20, widths[0]);
                List<RealMatrix> y = gaussians(random, workspace, 20, widths[1]);
                ProductSums all = ProductSums.of(workspace, widths[0], widths[1], true, true);
                ProductSums cross = ProductSums.of(workspace, widths[0], widths[1], false, false);
                for (int[] chunk : new int[][] {{0, 12}, {12, 1}, {13, 7}}) {
                    workspace.scoped(() -> {
                        Batch left = upload(workspace, x).block(chunk[0], 0, chunk[1], widths[0]);
                        Batch right = upload(workspace, y).block(chunk[0], 0, chunk[1], widths[1]);
                        all.add(left, right);
                        cross.add(left, right);
                    });
                }
                assertEach(i -> x.get(i).transpose().multiply(x.get(i)), all.total(ProductSums.Part.XX), 1e-14);
                assertEach(i -> y.get(i).transpose().multiply(y.get(i)), all.total(ProductSums.Part.YY), 1e-14);
                for (ProductSums sums : List.of(all, cross)) {
                    assertEach(i -> x.get(i).transpose().multiply(y.get(i)), sums.total(ProductSums.Part.XY), 1e-13);
                }
            });
        }
    }

    @OnEachBackend
    void elementwiseOperationsBroadcastAndPassNanOn(Backend backend) {
        Batches.inEachBatchSize(backend, workspace -> {
            Batch a = workspace.share(Dense.of(new double[][] {{1, -4, 0}, {9, NAN, 2}}));
            Batch row = workspace.share(Dense.of(new double[][] {{2, 0, 2}}));
            Batch column = workspace.share(Dense.of(new double[][] {{1}, {3}}));
            assertEntries(a.plus(row), 3, -4, 2, 11, NAN, 4);
            assertEntries(column.minus(a), 0, 5, 1, -6, NAN, 1);
            assertEntries(column.times(row), 2, 0, 2, 6, 0, 6);
            assertEntries(a.over(column), 1, -4, 0, 3, NAN, 2.0 / 3);
            assertEntries(a.min(1), 1, -4, 0, 1, NAN, 1);
            assertEntries(a.max(row), 2, 0, 2, 9, NAN, 2);
            assertEntries(a.above(row), 0, 0, 0, 1, NAN, 0);
            assertEntries(a.where(row.above(1), column), 1, 1, 0, 9, 3, 2);
            assertEntries(a.failUnless(row.above(1)), 1, NAN, 0, 9, NAN, 2);
            assertEntries(a.map(Unary.ABS).sqrt(), 1, 2, 0, 3, NAN, Math.sqrt(2));
            assertEntries(a.map(Unary.BINADE), 1, 4, 1, 8, NAN, 2);
            assertEntries(column.map(Unary.LOG), 0, 1.0986122886681098);
            assertEntries(column.map(Unary.EXP), Math.E, 20.085536923187668);
            assertEntries(a.reduceColumns(Reduction.SUM), 10, NAN, 2);
            assertEntries(a.reduceColumns(Reduction.MAX), 9, NAN, 2);
            assertEntries(a.reduceRows(Reduction.MIN), -4, NAN);
            assertEntries(a.reduceRows(Reduction.SUM_OF_SQUARES), 17, NAN);
            assertEntries(column.reduceColumns(Reduction.SUM), 4);
            assertEntries(row.reduceColumns(Reduction.SUM_OF_SQUARES), 4, 0, 4);
        });
    }

    @OnEachBackend
    void blocksAndEmptyMatrices(Backend backend) {
        Batches.inEachBatchSize(backend, workspace -> {
            Batch a = workspace.share(Dense.of(new double[][] {{1, 2, 3}, {4, 5, 6}}));
            assertEntries(a.block(0, 1, 2, 2), 2, 3, 5, 6);
            assertEntries(a.diagonal(), 1, 5);
            assertEntries(a.delayed(workspace.filled(1, 3, 9)), 9, 9, 9, 1, 2, 3);
            assertEntries(a.block(0, 0, 1, 2).delayed(workspace.filled(1, 2, 9)), 9, 9);
            assertEntries(a.beside(workspace.range(2)), 1, 2, 3, 0, 4, 5, 6, 1);
            assertEntries(workspace.identity(2).onTopOf(a.block(1, 1, 1, 2)), 1, 0, 0, 1, 5, 6);
            Batch empty = a.block(0, 0, 2, 0);
            assertEntries(empty.dotTranspose(empty), 0, 0, 0, 0);
            assertEntries(empty.sum(), 0);
        });
    }

    @OnEachBackend
    void propagationFollowsTheRecurrence(Backend backend) {
        for (int size : new int[] {1, 11}) {
            Batches.inEachBatchSize(backend, workspace -> {
                List<RealMatrix> step = gaussians(random, workspace, size, size);
                List<RealMatrix> start = gaussians(random, workspace, 1, size);
                List<RealMatrix> drive = gaussians(random, workspace, 6, size);
                Batch states = upload(workspace, drive).propagate(upload(workspace, step), upload(workspace, start));
                assertEach(i -> recurrence(step.get(i), start.get(i), drive.get(i)), states, 1e-13);
            });
        }
    }

    @OnEachBackend
    void anInnerScopeFreesAllButItsResult(Backend backend) {
        Batches.inEachBatchSize(backend, workspace -> {
            Batch[] temporary = new Batch[1];
            Batch kept = workspace.keeping(() -> {
                temporary[0] = workspace.scalar(2);
                return temporary[0].times(3);
            });
            workspace.scalar(7);
            assertEach(i -> matrix(new double[][] {{6}}), kept, 0);
            assertThrows(IllegalStateException.class, temporary[0]::download);
        });
    }

    private static RealMatrix recurrence(RealMatrix step, RealMatrix start, RealMatrix drive) {
        RealMatrix states = MatrixUtils.createRealMatrix(drive.getRowDimension(), drive.getColumnDimension());
        RealMatrix state = start;
        for (int t = 0; t < drive.getRowDimension(); t++) {
            state = state.multiply(step).add(drive.getRowMatrix(t));
            states.setRowMatrix(t, state);
        }
        return states;
    }

    private static void assertEntries(Batch batch, double... expected) {
        assertEquals(expected.length, batch.rows() * batch.columns());
        batch.download().forEach(item -> assertArrayEquals(expected, item.values(), 1e-14));
    }
}
