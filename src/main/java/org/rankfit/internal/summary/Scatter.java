package org.rankfit.internal.summary;

import java.util.List;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.SafeCholesky;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;

/** The running sums XᵀX, XᵀY and, if asked for, YᵀY, on the device. */
final class Scatter {
    /** A residual sum of squares below this share of its target's has lost too many digits by subtraction. */
    private static final double LEAST_RESIDUAL_SHARE = 1e-4;

    /** Below this, squares that matter may have underflowed. */
    private static final double LEAST_SQUARE = 1e-250;

    private final Batch xx;
    private final Batch xy;
    private final @Nullable Batch yy;

    Scatter(Workspace device, int dx, int dy, boolean whole) {
        xx = device.filled(dx, dx, 0);
        xy = device.filled(dx, dy, 0);
        yy = whole ? device.filled(dy, dy, 0) : null;
    }

    void add(Batch x, Batch y) {
        update(Batch::plus, x, y);
    }

    /** Adds what another scatter of one item has {@link #download downloaded}. */
    void add(List<Dense> others) {
        List<Batch> own = sums();
        for (int i = 0; i < own.size(); i++) {
            own.get(i).assign(own.get(i).plus(workspace().share(others.get(i))));
        }
    }

    List<Dense> download() {
        return sums().stream().map(sum -> sum.download().get(0)).toList();
    }

    Workspace workspace() {
        return xx.workspace();
    }

    boolean isWhole() {
        return yy != null;
    }

    private List<Batch> sums() {
        return yy == null ? List.of(xx, xy) : List.of(xx, xy, yy);
    }

    void subtract(Batch x, Batch y) {
        update(Batch::minus, x, y);
    }

    private void update(BinaryOperator<Batch> operation, Batch x, Batch y) {
        xx.assign(operation.apply(xx, x.gram()));
        xy.assign(operation.apply(xy, x.transposeDot(y)));
        if (yy != null) {
            yy.assign(operation.apply(yy, y.gram()));
        }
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
