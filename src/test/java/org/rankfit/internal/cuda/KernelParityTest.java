package org.rankfit.internal.cuda;

import static org.rankfit.internal.cuda.Fixtures.normals;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.RandomStream;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;

/** All but the factorisations against the ejml backend, on both sides of each size at which the code changes its way. */
class KernelParityTest extends OnDevice {
    private static final double[] EDGES = {
        0, 1, -2.5, 3, 1e-310, -1e300, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN
    };
    private static final RandomStream STREAM = new RandomStream(0x8123456789ABCDEFL, 201);
    private static final double[] TRIALS = {0, 7, 0x1p40 + 3};

    @ParameterizedTest
    @EnumSource
    void unaryFunctions(Unary function) {
        assertParity(EDGES.length, 1e-15, w -> w.scalars(EDGES).map(function));
    }

    @Test
    void binaryFunctionsOfAllPairsOfEdgeCases() {
        List<BinaryOperator<Batch>> functions = List.of(
                Batch::plus,
                Batch::minus,
                Batch::times,
                Batch::over,
                Batch::min,
                Batch::max,
                Batch::above,
                Batch::where);
        for (BinaryOperator<Batch> function : functions) {
            assertParity(2, 0, w -> {
                Batch column = w.share(new Dense(EDGES.length, 1, EDGES));
                return function.apply(column, column.transpose());
            });
            assertParity(EDGES.length, 0, w -> function.apply(w.scalars(EDGES), w.filled(2, 3, 3))
                    .beside(function.apply(w.filled(2, 3, -1), w.scalars(EDGES))));
        }
    }

    @Test
    void aFilledBatchCanBePartlyOverwritten() {
        assertParity(3, 0, w -> {
            Batch target = w.filled(5, 7, 2);
            target.assign(1, 2, normals(w, 4, 3).transpose());
            return target.plus(w.identity(7).block(1, 0, 5, 7));
        });
    }

    @ParameterizedTest
    @CsvSource({"1,128", "1,129", "4,32", "3,43", "3,128", "3,129", "129,1", "1,131071", "3,43691"})
    void uploads(int items, int size) {
        assertParity(items, 0, w -> normals(w, 1, size)
                .beside(w.share(normals(1, 1, size).get(0))));
    }

    @Test
    void transfersLargerThanOnePack() {
        double[] values = IntStream.range(0, (1 << 22) + 1).asDoubleStream().toArray();
        List<Dense> items =
                List.of(new Dense(1, values.length, values), new Dense(1, values.length, new double[values.length]));
        Fixtures.assertClose(items, Fixtures.compute(engine, 2, w -> w.upload(items)), 0);
    }

    @ParameterizedTest
    @CsvSource({"1,1", "8,1", "9,3", "50,50", "512,33", "513,32", "1,16384", "1,16385"})
    void reductions(int rows, int columns) {
        for (Reduction reduction : Reduction.values()) {
            assertParity(3, 1e-12, w -> {
                Batch a = normals(w, rows, columns).plus(w.scalars(new double[] {9, Double.NaN, -9}));
                return a.reduce(reduction)
                        .beside(a.reduceColumns(reduction))
                        .beside(a.reduceRows(reduction).transpose());
            });
        }
    }

    @Test
    void products() {
        assertParity(1, 1e-14, w -> normals(w, 65, 70).gram());
        assertParity(1, 1e-14, w -> {
            Batch a = normals(w, 65, 70);
            return a.dotTranspose(a).dot(a);
        });
        assertParity(3, 1e-14, w -> {
            Batch a = normals(w, 5, 3);
            return a.dot(normals(w, 3, 4))
                    .plus(a.dotTranspose(normals(w, 4, 3)))
                    .plus(normals(w, 7, 5).transposeDot(normals(w, 7, 4)));
        });
    }

    @Test
    void moreItemsThanOneLibraryCallTakes() {
        assertParity(Operation.MAX_CHUNK + 1, 1e-9, w -> {
            Batch a = normals(w, 3, 2);
            Batch gram = a.gram().plus(w.identity(2));
            return Decompositions.solve(
                            Decompositions.cholesky(gram),
                            Decompositions.triangularize(a).gram())
                    .beside(Decompositions.singularValues(a))
                    .beside(Decompositions.eigen(gram).values());
        });
    }

    @ParameterizedTest
    @EnumSource
    void draws(Distribution distribution) {
        for (int size : new int[] {1, 2, 3, 4, 1031}) {
            assertParity(3, 1e-13, w -> w.draw(distribution, STREAM, w.scalars(TRIALS), (1L << 34) - 8, 1, size));
        }
    }

    @ParameterizedTest
    @CsvSource({"1,1", "3,7", "50,50", "1000,50", "10000000000,4"})
    void bartlettFactors(long degrees, int size) {
        assertParity(3, 1e-13, w -> w.bartlett(STREAM, w.scalars(TRIALS), degrees, size));
    }

    /** 64 KB of shared memory hold order 89, and 163 KB order 143. */
    @ParameterizedTest
    @ValueSource(ints = {1, 33, 50, 89, 90, 143, 144, 257})
    void systems(int size) {
        assertParity(2, 1e-12, w -> normals(w, 9, size)
                .propagate(normals(w, size, size).times(1 / Math.sqrt(size)), normals(w, 1, size)));
    }
}
