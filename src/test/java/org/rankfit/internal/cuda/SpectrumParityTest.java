package org.rankfit.internal.cuda;

import static org.rankfit.internal.cuda.Fixtures.assertClose;
import static org.rankfit.internal.cuda.Fixtures.normals;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;

/** The routes through the Gram matrix against the ejml backend, which takes a true SVD. */
class SpectrumParityTest extends OnDevice {
    private static final double[] SCALES = {1e-200, Double.NaN, 1e200, 0};

    /** In shared memory, past 64 KB and 163 KB of it, and by syevd for one item and for several. */
    @ParameterizedTest
    @CsvSource({
        "4,1,1",
        "4,2,2",
        "4,9,3",
        "4,5,9",
        "4,50,50",
        "2,130,115",
        "2,200,200",
        "1,90,65",
        "1,65,90",
        "2,257,257"
    })
    void normsAndTruncations(int items, int rows, int columns) {
        Function<Workspace, Batch> scales = w -> w.scalars(Arrays.copyOf(SCALES, items));
        assertParity(
                items,
                1e-13,
                w -> Decompositions.spectralNorm(normals(w, rows, columns).times(scales.apply(w))));
        assertParity(items, 1e-10, w -> {
            Batch a = normals(w, rows, columns).times(scales.apply(w));
            Spectrum spectrum = Spectrum.of(a);
            Batch few = spectrum.valuesAbove(scales.apply(w).times(1e-2), 2);
            Batch more = spectrum.valuesAbove(scales.apply(w).times(Math.sqrt(rows)), 7);
            return few.beside(more)
                    .transpose()
                    .dot(w.filled(spectrum.size(), columns, 1))
                    .onTopOf(spectrum.project(a, more.above(0).sum()));
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 33, 64, 65})
    void normsOfInverses(int size) {
        assertParity(
                3,
                1e-12,
                w -> Decompositions.spectralNorm(Decompositions.invert(
                        Decompositions.cholesky(normals(w, 2 * size, size).gram())
                                .times(w.scalars(new double[] {1e-200, Double.NaN, 1e200})))));
    }

    /** Equal, nearly equal, graded and zero values: each needs Gram-Schmidt or the true SVD. */
    private static List<Function<Workspace, Batch>> hardValues(int size) {
        return List.of(
                w -> w.filled(size, 1, 1),
                w -> w.range(size).times(-1e-9).plus(1),
                w -> w.range(size).times(-1e-14).plus(1),
                w -> w.range(size).times(-6.0 / size).map(Unary.EXP),
                w -> w.range(size).times(-20.0 / size).map(Unary.EXP),
                w -> w.scalar(3).above(w.range(size)));
    }

    private static Batch rotation(Workspace w, int size) {
        Batch a = normals(w, size, size);
        Batch once = a.dot(Decompositions.invert(Decompositions.triangularize(a)));
        return once.dot(Decompositions.invert(Decompositions.triangularize(once)));
    }

    @ParameterizedTest
    @CsvSource({"2,12", "2,37", "1,70"})
    void hardSpectraKeepTheirValuesAndOrthonormalVectors(int items, int size) {
        for (Function<Workspace, Batch> values : hardValues(size)) {
            try (Workspace w = Workspace.open(engine, items, size)) {
                Batch expected = values.apply(w);
                Batch q = rotation(w, size);
                for (Batch a : List.of(
                        q.transposeDot(q.times(expected)), w.identity(size).times(expected))) {
                    assertDecomposes(Spectrum.of(a), a, expected);
                    assertDecomposes(Spectrum.ofSymmetric(a), a, expected);
                    Decompositions.Eigen eigen = Decompositions.eigen(a.times(-1));
                    assertClose(
                            w.identity(size).download(), eigen.vectors().gram().download(), 1e-13);
                    assertClose(
                            a.times(-1).download(),
                            eigen.vectors()
                                    .times(eigen.values().transpose())
                                    .dotTranspose(eigen.vectors())
                                    .download(),
                            1e-13);
                }
            }
        }
    }

    private static void assertDecomposes(Spectrum spectrum, Batch a, Batch expected) {
        Workspace w = a.workspace();
        Batch values = spectrum.valuesAbove(w.scalar(1e-12));
        Batch kept = values.above(0);
        Batch vectors = spectrum.rightVectors(kept.sum());
        assertClose(expected.download(), values.download(), 1e-12);
        assertClose(w.identity(a.rows()).times(kept).download(), vectors.gram().download(), 1e-12);
        assertClose(
                a.download(),
                vectors.times(values.transpose()).dotTranspose(vectors).download(),
                1e-11);
    }
}
