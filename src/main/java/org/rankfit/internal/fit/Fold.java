package org.rankfit.internal.fit;

import java.util.Arrays;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.summary.Moments;
import org.rankfit.internal.summary.Schema;

/**
 * A training set with its held-out rows, in the training set's coordinates: for coefficients B of the reduced problem,
 * the held-out residuals have the norm of (y − x B) diag(weights) · unit.
 *
 * @param weights each target's unit over the largest, 1 × dy
 */
record Fold(Reduced training, Dense x, Dense y, Dense weights, double unit) {
    static Fold of(Reduced training, Moments heldOut) {
        Scaled data = training.data();
        Schema schema = data.schema();
        Dense rows = Blocks.stack(heldOut.factor(), new Dense(1, schema.width()));
        for (int j = 0; j < schema.width(); j++) {
            double mean = data.settings().intercept() ? heldOut.meanFrom(data.moments(), j) : heldOut.mean(j);
            rows.set(rows.rows() - 1, j, Math.sqrt(heldOut.weight()) * mean);
            for (int i = 0; i < rows.rows(); i++) {
                rows.set(i, j, rows.get(i, j) / data.unit(j));
            }
        }
        Dense rest = Blocks.minusProduct(
                Blocks.columns(rows, schema.du(), schema.dx() + schema.dy()),
                Blocks.columns(rows, 0, schema.du()),
                training.inputEffects());
        double[] units = new double[schema.dy()];
        Arrays.setAll(units, j -> data.unit(schema.regressors() + j));
        double largest = Arrays.stream(units).max().orElseThrow();
        return new Fold(
                training,
                training.features().coordinates(Blocks.columns(rest, 0, schema.dx())),
                Blocks.columns(rest, schema.dx(), schema.dy()),
                Blocks.row(Arrays.stream(units).map(value -> value / largest).toArray()),
                largest);
    }

    /** The norm of the held-out residuals at B = 0. */
    double errorAtZero() {
        double[] norms = Blocks.columnNorms(y);
        Arrays.setAll(norms, j -> norms[j] * weights.get(0, j));
        return Blocks.norm(norms) * unit;
    }
}
