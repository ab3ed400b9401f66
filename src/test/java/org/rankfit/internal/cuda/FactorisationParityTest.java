package org.rankfit.internal.cuda;

import static org.rankfit.internal.cuda.Fixtures.normals;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;

/** Cholesky, solves, QR and eigenvalues against the ejml backend, with failing items among sound ones. */
class FactorisationParityTest extends OnDevice {
    private static final double[] SCALES = {1, Double.NaN, 1e150, -1, Double.POSITIVE_INFINITY, 1e-150, 0};

    private static Batch scaledGrams(Workspace workspace, int size) {
        return normals(workspace, 2 * size + 3, size).gram().times(workspace.scalars(SCALES));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 64, 65})
    void choleskyAndSolves(int size) {
        assertParity(SCALES.length, 1e-12, w -> Decompositions.cholesky(scaledGrams(w, size)));
        assertParity(SCALES.length, 1e-12, w -> {
            Batch r = Decompositions.cholesky(scaledGrams(w, size));
            Batch b = normals(w, size, 3);
            return Decompositions.solve(r, b).beside(Decompositions.solveTransposed(r, b));
        });
    }

    @ParameterizedTest
    @CsvSource({"1, 65", "2, 257"})
    void choleskyAndSolvesOneAtATime(int items, int size) {
        assertParity(items, 1e-12, w -> {
            Batch signs = w.scalars(Arrays.copyOf(new double[] {1, -1}, items));
            Batch r = Decompositions.cholesky(normals(w, 2 * size, size).gram().times(signs));
            return Decompositions.invert(r).beside(Decompositions.solveTransposed(r, normals(w, size, 3)));
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 32, 33, 90, 145})
    void eigenvaluesAndVectors(int size) {
        assertParity(SCALES.length, 1e-12, w -> Decompositions.eigen(scaledGrams(w, size))
                .values());
        assertParity(
                2, 1e-9, w -> Decompositions.eigen(normals(w, size + 1, size).gram())
                        .vectors()
                        .square());
    }

    @ParameterizedTest
    @CsvSource({"7,1,1", "7,9,4", "1,64,5", "1,65,5", "2,65,5", "2,260,256", "2,1025,5"})
    void triangularFactors(int items, int rows, int columns) {
        double[] scales = Arrays.copyOf(SCALES, items);
        assertParity(items, 1e-12, w -> Decompositions.triangularize(
                        normals(w, rows, columns).times(w.scalars(scales)))
                .map(Unary.ABS));
    }
}
