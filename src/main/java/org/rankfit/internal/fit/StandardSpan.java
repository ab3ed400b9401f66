package org.rankfit.internal.fit;

import java.util.Arrays;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/**
 * Features X = Q R Lᵀ that are not independent, in the metric of their norms D. Of all coefficients with the same fitted
 * values, {@link Span} gives the least in the data's units, and this the least in standardised ones.
 *
 * @param factor G, q × q, with G Gᵀ = Qᵀ X D⁻² Xᵀ Q
 * @param axes those of X D⁻¹
 * @param basis takes coefficients of R to those along these axes
 * @param weights D⁻¹ as a row, with zero for a constant feature
 */
record StandardSpan(Dense factor, Axes axes, Dense basis, Dense weights) {
    static StandardSpan of(Engine engine, Reduced problem) {
        Span features = problem.features();
        Dense basis = features.basis();
        try (Workspace workspace = Workspace.open(engine, 1, features.rank())) {
            Batch r = workspace.share(features.r());
            Batch along = basis == null ? r : r.dotTranspose(workspace.share(basis));
            Decompositions.Svd svd = Decompositions.svd(
                    workspace.share(features.axes().standardise(along.download().get(0))));
            Batch values = svd.values();
            Batch inverse = svd.v()
                    .dot(svd.u().transposeDot(r).times(values.reciprocal().where(values.above(0))));
            return new StandardSpan(
                    svd.u().times(values.transpose()).download().get(0),
                    features.axes().standardised(),
                    inverse.download().get(0),
                    Blocks.row(problem.data()
                            .inverseNorms(
                                    problem.schema().du(), problem.schema().regressors())));
        }
    }

    /** Coefficients of the columns that have the fitted values R · coefficients. */
    Dense expand(Dense coefficients) {
        Dense expanded = axes.expand(Blocks.product(basis, coefficients));
        Arrays.setAll(expanded.values(), i -> expanded.values()[i] * weights.get(0, i / expanded.columns()));
        return expanded;
    }

    /** Rows of the columns, such that coordinates(rows) · B = rows · expand(B). */
    Dense coordinates(Dense rows) {
        return Blocks.product(axes.project(Blocks.timesColumns(rows, weights.values())), basis);
    }
}
