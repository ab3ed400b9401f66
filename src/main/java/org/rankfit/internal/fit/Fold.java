package org.rankfit.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Estimate;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Moments;
import org.rankfit.internal.summary.Schema;

/**
 * A training set with its held-out rows, in the training set's coordinates: for coefficients B of the reduced problem,
 * the held-out residuals have the norm of (y − x B weights) · unit.
 *
 * @param features the held-out ones, of which x has the coordinates
 * @param weights a row that stands for a diagonal matrix, with each target's unit over the largest. If the targets are
 *     rotated, a matrix that also turns the training set's axes into axes that span the held-out rows too
 */
record Fold(Reduced training, Dense features, Dense x, Dense y, Dense weights, double unit) {
    static Fold of(Reduced training, Moments heldOut) {
        Scaled data = training.data();
        Schema schema = data.schema();
        Dense rest = withoutInputs(training, heldOut);
        Dense features = Blocks.columns(rest, 0, schema.dx());
        Dense x = training.features().coordinates(features);
        Dense y = Blocks.columns(rest, schema.dx(), schema.dy());
        double[] weights = new double[schema.dy()];
        Arrays.setAll(weights, j -> data.unit(schema.regressors() + j));
        double largest = Arrays.stream(weights).max().orElseThrow();
        Arrays.setAll(weights, j -> weights[j] / largest);
        if (!(training.targets() instanceof RowSpace axes)) {
            return new Fold(training, features, x, Blocks.timesColumns(y, weights), Blocks.row(weights), largest);
        }
        Dense joint = RowSpace.of(axes.panels().onTopOf(y).times(weights), data.freeRows() + heldOut.count())
                .coordinates();
        Dense turn = axes.product(axes.mix().transpose(), joint.block(0, 0, data.rows(), joint.columns()));
        return new Fold(training, features, x, joint.block(data.rows(), 0, y.rows(), joint.columns()), turn, largest);
    }

    /** The held-out [features | targets] in the training set's units, less what its mean and its inputs explain. */
    private static Dense withoutInputs(Reduced training, Moments heldOut) {
        Scaled data = training.data();
        Schema schema = data.schema();
        Dense rows = Blocks.stack(heldOut.factor(), new Dense(1, schema.width()));
        for (int j = 0; j < schema.width(); j++) {
            double mean = data.settings().intercept() ? heldOut.meanFrom(data.moments(), j) : heldOut.mean(j);
            rows.set(rows.rows() - 1, j, Math.sqrt(heldOut.weight()) * mean);
        }
        for (int i = 0; i < rows.rows(); i++) {
            for (int j = 0; j < schema.width(); j++) {
                rows.set(i, j, rows.get(i, j) / data.unit(j));
            }
        }
        return schema.du() == 0
                ? rows
                : Blocks.minusProduct(
                        Blocks.columns(rows, schema.du(), schema.dx() + schema.dy()),
                        Blocks.columns(rows, 0, schema.du()),
                        training.inputEffects());
    }

    /** Uploads a batch of folds, and returns what gives the norm of an estimate's held-out residuals over the unit. */
    static Function<Estimate, Batch> errorNorms(Staging problems, List<Fold> folds) {
        Workspace workspace = problems.problem().workspace();
        Batch x = Staging.uploadPadded(workspace, folds.stream().map(Fold::x).toList());
        Batch y = Staging.uploadPadded(workspace, folds.stream().map(Fold::y).toList());
        Batch weights = workspace.upload(folds.stream().map(Fold::weights).toList());
        boolean rotated = folds.get(0).training.targets().isRotated();
        return estimate -> {
            Batch predicted = x.dot(estimate.coefficients());
            Batch part = estimate.standardisedPart();
            if (part != null) {
                List<Dense> standard = IntStream.range(0, folds.size())
                        .mapToObj(i -> problems.standardSpans().get(i).coordinates(folds.get(i).features))
                        .toList();
                predicted = predicted.plus(
                        Staging.uploadPadded(workspace, standard).minus(x).dot(part));
            }
            return y.minus(rotated ? predicted.dot(weights) : predicted.times(weights))
                    .sumOfSquares()
                    .sqrt();
        };
    }

    /** The norm of the held-out residuals at B = 0. */
    double errorAtZero() {
        return Blocks.norm(y.values()) * unit;
    }
}
