package org.rankfit.internal.identify;

import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Workspace;

/** Least squares with a penalty for each regressor, by QR. */
final class PenalisedSolve {
    private PenalisedSolve() {}

    /** The W that minimises ‖y − x W‖² + ‖diag(weights) W‖², for a row of positive weights. */
    static Batch solve(Batch x, Batch y, Batch weights) {
        Workspace device = x.workspace();
        int count = x.columns();
        if (count == 0 || y.columns() == 0) {
            return device.filled(count, y.columns(), 0);
        }
        if (y.columns() > y.rows()) {
            // So many targets would make the triangle too large.
            return solve(x, device.identity(y.rows()), weights).dot(y);
        }
        Batch penalised = x.onTopOf(device.identity(count).times(weights));
        Batch factor = Decompositions.triangularize(penalised.beside(y.onTopOf(device.filled(count, y.columns(), 0))));
        return Decompositions.solve(
                factor.block(0, 0, count, count).asUpper(), factor.block(0, count, count, y.columns()));
    }
}
