package org.rankfit.internal.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.SafeCholesky;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;

/**
 * The Cholesky factor of G = ZᵀZ, where a row of Z is √w [1 | row − anchor]. Eliminating the column of ones centres the
 * others: the factor's first row is √W [1 | mean − anchor], and the rest is the factor of the scatter about the mean.
 *
 * @param offset the mean minus the anchor
 * @param inverseDiagonal that of G⁻¹, as a column. More rows can only lower it
 */
record GramFactor(Dense offset, Dense factor, Dense inverseDiagonal) {
    /**
     * Factorises each item. One that is not positive definite gets NaN.
     *
     * @param gram makes G, so that its memory can be reused early. Only its upper triangle is read
     * @param whole false to read only the diagonal of the targets' own block. The residual block of the factor is then
     *     diagonal, and right only in its column norms
     */
    static List<GramFactor> of(Workspace device, Supplier<Batch> gram, int regressors, boolean whole) {
        List<GramFactor> factors = new ArrayList<>();
        device.scoped(() -> {
            Batch r = device.keeping(
                    () -> whole ? Decompositions.cholesky(gram.get()) : withResidualNorms(gram.get(), 1 + regressors));
            int width = r.rows() - 1;
            List<Dense> inverses = device.keeping(() -> inverseDiagonal(r, whole ? r.rows() : 1 + regressors))
                    .download();
            List<Dense> offsets =
                    r.block(0, 1, 1, width).over(r.block(0, 0, 1, 1)).download();
            List<Dense> triangles = r.block(1, 1, width, width).download();
            for (int i = 0; i < device.items(); i++) {
                factors.add(new GramFactor(offsets.get(i), triangles.get(i), inverses.get(i)));
            }
        });
        return factors;
    }

    /** [R W; 0 diag √RSS]. */
    private static Batch withResidualNorms(Batch gram, int lead) {
        Workspace device = gram.workspace();
        int targets = gram.rows() - lead;
        Batch r = Decompositions.cholesky(gram.block(0, 0, lead, lead));
        Batch projected = Decompositions.solveTransposed(r, gram.block(0, lead, lead, targets));
        Batch residuals = gram.diagonal()
                .block(lead, 0, targets, 1)
                .transpose()
                .minus(projected.reduceColumns(Reduction.SUM_OF_SQUARES));
        Batch factor = device.filled(gram.rows(), gram.rows(), 0);
        factor.assign(0, 0, r);
        factor.assign(0, lead, projected);
        factor.assign(lead, lead, device.identity(targets).times(residuals.sqrt()));
        return factor;
    }

    /** Each column after the first {@code lead} is judged beside those alone. */
    private static Batch inverseDiagonal(Batch r, int lead) {
        if (lead == r.rows()) {
            return Decompositions.invert(r).reduceRows(Reduction.SUM_OF_SQUARES);
        }
        return inverseDiagonal(r.block(0, 0, lead, lead), lead)
                .onTopOf(
                        r.diagonal().block(lead, 0, r.rows() - lead, 1).square().reciprocal());
    }

    /** Whether G keeps its digits in a column, if more rows bring that column's sum of squares to this. */
    static boolean isSafe(double squares, double inverseDiagonal) {
        return squares > SafeCholesky.LEAST_DIAGONAL && squares * inverseDiagonal <= SafeCholesky.MAX_INFLATION;
    }

    Moments moments(long count, double weight, Dense anchor) {
        return new Moments(count, weight, anchor, offset, factor);
    }
}
