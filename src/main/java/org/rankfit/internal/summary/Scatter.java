package org.rankfit.internal.summary;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.SafeCholesky;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.ProductSums;
import org.rankfit.internal.seam.ProductSums.Part;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;

/** XᵀX, XᵀY and, if asked for, YᵀY, on the device. */
record Scatter(Batch xx, Batch xy, @Nullable Batch yy) {
    /** A residual sum of squares below this share of its target's has lost too many digits by subtraction. */
    private static final double LEAST_RESIDUAL_SHARE = 1e-4;

    /** Below this, squares that matter may have underflowed. */
    private static final double LEAST_SQUARE = 1e-250;

    static Scatter of(ProductSums sums, boolean whole) {
        return new Scatter(sums.total(Part.XX), sums.total(Part.XY), whole ? sums.total(Part.YY) : null);
    }

    /** Takes what a scatter of one item has {@link #download downloaded}. */
    static Scatter upload(Workspace device, List<Dense> parts) {
        List<Batch> sums = parts.stream().map(device::share).toList();
        return new Scatter(sums.get(0), sums.get(1), sums.size() > 2 ? sums.get(2) : null);
    }

    List<Dense> download() {
        return (yy == null ? List.of(xx, xy) : List.of(xx, xy, yy))
                .stream().map(sum -> sum.download().get(0)).toList();
    }

    /** The scatter without these rows. */
    Scatter without(Batch x, Batch y) {
        return new Scatter(xx.minus(x.gram()), xy.minus(x.transposeDot(y)), yy == null ? null : yy.minus(y.gram()));
    }

    /**
     * The triangular factor, with a NaN in each item that must go by QR.
     *
     * @param totals the diagonal of YᵀY, as a row
     */
    Batch factor(Batch totals) {
        return yy == null
                ? withResidualNorms(totals)
                : SafeCholesky.factor(xx.beside(xy).onTopOf(xy.transpose().beside(yy)));
    }

    /** [R W; 0 diag √RSS]. */
    private Batch withResidualNorms(Batch totals) {
        Workspace device = xx.workspace();
        Batch r = SafeCholesky.factor(xx);
        Batch projected = Decompositions.solveTransposed(r, xy);
        Batch residuals = totals.minus(projected.reduceColumns(Reduction.SUM_OF_SQUARES));
        Batch accurate = residuals.above(totals.times(LEAST_RESIDUAL_SHARE).max(LEAST_SQUARE));
        Batch factor = device.filled(r.rows() + xy.columns(), r.rows() + xy.columns(), 0);
        factor.assign(0, 0, r);
        factor.assign(0, r.rows(), projected);
        factor.assign(
                r.rows(),
                r.rows(),
                device.identity(xy.columns()).times(residuals.sqrt().failUnless(accurate)));
        return factor;
    }
}
