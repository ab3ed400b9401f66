package org.rankfit.internal.summary;

import java.util.Arrays;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;

/**
 * A regular upper triangular B, in which rows like those that it came from are nearly orthogonal. Any regular B gives
 * the right result, so a dependent or constant column simply gets a row with nothing but a pivot.
 *
 * <p>In B, a dependent column holds only rounding errors, and those may depend on the other columns too. A ridge keeps
 * the Gram matrix regular. As that row of B is otherwise empty, the ridge changes this column alone, and by rounding.
 *
 * @param ridge a row, for the diagonal of the Gram matrix
 */
record Basis(Dense triangle, Dense ridge) {
    /** A pivot below this share of its column's norm is rounding error. */
    private static final double DEPENDENT = 1e-13;

    /** The share of a dependent column's norm that its ridge amounts to. */
    private static final double ROUNDING = 4 * Math.ulp(1.0);

    /** From the triangular factor of some of the data's rows. */
    static Basis of(Dense factor) {
        Dense triangle = factor.copy();
        double[] norms = Blocks.columnNorms(factor);
        int width = norms.length;
        double[] ridge = new double[width];
        for (int j = 0; j < width; j++) {
            if (Math.abs(factor.get(j, j)) <= DEPENDENT * norms[j]) {
                Arrays.fill(triangle.values(), j * width, (j + 1) * width, 0);
                triangle.set(j, j, norms[j] == 0 ? 1 : ROUNDING * norms[j]);
                ridge[j] = norms[j] == 0 ? 0 : 1;
            }
        }
        return new Basis(triangle, Blocks.row(ridge));
    }
}
