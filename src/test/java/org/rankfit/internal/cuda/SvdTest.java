package org.rankfit.internal.cuda;

import static org.rankfit.internal.cuda.Fixtures.assertClose;
import static org.rankfit.internal.cuda.Fixtures.normals;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;

/** The SVD by each of its routes: values against the ejml backend, and vectors by multiplying back. */
class SvdTest extends OnDevice {
    /** Around 32 and 64, and around the most that 64 KB and 163 KB of shared memory hold with and without V. */
    static Stream<Arguments> shapes() {
        int[][] shapes = {
            {1, 1},
            {5, 3},
            {3, 5},
            {32, 32},
            {33, 1},
            {33, 32},
            {2, 33},
            {33, 33},
            {50, 50},
            {41, 57},
            {64, 64},
            {65, 65},
            {1000, 8},
            {1001, 8},
            {1016, 8},
            {1017, 8},
            {2592, 8},
            {2593, 8},
            {8, 2600},
            {8, 2601},
            {90, 90}
        };
        return Stream.of(shapes).map(shape -> Arguments.of(shape[0], shape[1]));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void atExtremeScales(int rows, int columns) {
        assertDecomposes(2, w -> normals(w, rows, columns).times(w.scalars(new double[] {1e-160, 1e160})));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void aFailedItemSpoilsNoOther(int rows, int columns) {
        assertParity(3, 1e-13, w -> {
            Batch a = normals(w, rows, columns);
            a.assign(rows - 1, 0, w.scalars(new double[] {Double.NaN, 1, Double.POSITIVE_INFINITY}));
            return Decompositions.singularValues(a);
        });
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void rightVectorsAlone(int rows, int columns) {
        assertParity(2, 1e-9, w -> {
            Spectrum spectrum = Spectrum.of(normals(w, rows, columns).times(w.scalars(new double[] {1, Double.NaN})));
            spectrum.valuesAbove(w.scalar(0));
            return spectrum.rightVectors(w.scalar(spectrum.size())).square();
        });
    }

    @ParameterizedTest
    @CsvSource({"1, 2700, 8", "1, 8, 2700", "2, 257, 257"})
    void oneAtATime(int items, int rows, int columns) {
        assertDecomposes(items, w -> normals(w, rows, columns).times(1e160));
    }

    static Stream<Arguments> deficientShapes() {
        return Stream.of(Arguments.of(9, 6), Arguments.of(37, 37), Arguments.of(34, 50), Arguments.of(150, 150));
    }

    @ParameterizedTest
    @MethodSource("deficientShapes")
    void vectorsStayOrthonormalAtZeroSingularValues(int rows, int columns) {
        List<Function<Workspace, Batch>> inputs = List.of(
                w -> w.filled(rows, columns, 0),
                w -> w.filled(rows, columns, 1),
                w -> normals(w, rows, 2).dot(normals(w, 2, columns)),
                w -> normals(w, 3, columns).onTopOf(w.filled(rows - 3, columns, 0)),
                w -> w.filled(rows, 2, 0).beside(normals(w, rows, columns - 2)),
                w -> normals(w, rows, columns).times(w.range(rows).times(-2).map(Unary.EXP)),
                w -> normals(w, rows, columns)
                        .times(w.range(columns).times(-9).map(Unary.EXP).transpose()));
        inputs.forEach(input -> assertDecomposes(1, input));
    }

    private void assertDecomposes(int items, Function<Workspace, Batch> input) {
        assertDecomposes(engine, items, input);
    }

    static void assertDecomposes(CudaEngine engine, int items, Function<Workspace, Batch> input) {
        Fixtures.assertParity(engine, items, 1e-13, w -> {
            Batch a = input.apply(w);
            Decompositions.Svd svd = Decompositions.svd(a);
            Batch identity = w.identity(svd.values().rows());
            assertClose(identity.download(), svd.u().gram().download(), 1e-12);
            assertClose(identity.download(), svd.v().gram().download(), 1e-12);
            assertClose(
                    a.download(),
                    svd.u()
                            .times(svd.values().transpose())
                            .dotTranspose(svd.v())
                            .download(),
                    1e-12);
            return svd.values();
        });
    }
}
