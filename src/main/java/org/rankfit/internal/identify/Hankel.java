package org.rankfit.internal.identify;

import java.util.Arrays;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;

/**
 * The map from a system's past to the part that it plays in a lag model's predictions of the next steps, in units of the
 * noise. Its rank is the order of the system. The predictor does not care where the inputs come from, so this holds under
 * feedback too.
 */
final class Hankel {
    /** About how many future values the map has. */
    private static final int ROWS = 100;

    /** The noise that every state is taken to have, so that rounding errors do not pass for signal. */
    private static final double NOISE_FLOOR = 1e-7;

    /** A direction below this share of the strongest is lost in rounding. */
    private static final double ROUNDING = 1e-12;

    private final double[] values;
    private final double threshold;
    private final long spareRows;

    /** A row for each direction, which takes the past to a hidden state of variance 1. */
    private final Batch directions;

    Hankel(Workspace device, Window data, LagEstimate estimate) {
        int states = data.states();
        int channels = states + data.inputs();
        int lags = data.schema().lags();
        int[] past = Realisation.past(data, 1);
        double root = Math.sqrt((double) data.rows());
        Batch noise = noise(estimate.residuals(device, data).times(1 / root), data.rows());
        spareRows = Math.max(0, data.freeRows() - data.inputs());
        Batch white = Decompositions.solveTransposed(noise, device.share(Window.pick(estimate.theta(), past)));
        int steps = Math.min(lags, Math.max(2, ROWS / states));
        Batch map = device.filled(steps * states, past.length, 0);
        for (int step = 0; step < steps; step++) {
            map.assign(step * states, 0, white.block(0, step * channels, states, past.length - step * channels));
        }
        Decompositions.Svd svd = Decompositions.svd(map.dotTranspose(device.share(data.pick(past))));
        values = svd.values().download().get(0).values();
        directions = signed(svd.u().transposeDot(map)).over(svd.values()).times(root);
        // The estimate's own error has about this norm: ν coefficients in each equation, each of variance 1.
        threshold = Math.sqrt(Math.max(1, estimate.degrees())) * (1 + Math.sqrt((double) states / channels));
    }

    /** A triangular factor of the noise's covariance. With few rows for each state, it trusts the correlations less. */
    private static Batch noise(Batch residuals, long rows) {
        int states = residuals.columns();
        double doubt = Math.max(0, 2.0 * states - (double) rows / 5) / (2.0 * states + (double) rows);
        Batch variances =
                residuals.reduceColumns(Reduction.SUM_OF_SQUARES).times(doubt).plus(NOISE_FLOOR * NOISE_FLOOR);
        return Decompositions.triangularize(residuals
                .times(Math.sqrt(1 - doubt))
                .onTopOf(residuals.workspace().identity(states).times(variances.sqrt())));
    }

    /** Makes each row's largest entry positive, so that all backends give the same states. */
    private static Batch signed(Batch rows) {
        double[] signs = Arrays.stream(rows.download().get(0).toArray())
                .mapToDouble(row -> Arrays.stream(row).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a))
                .map(largest -> largest < 0 ? -1 : 1)
                .toArray();
        return rows.times(rows.workspace().share(Blocks.row(signs).transpose()));
    }

    Dense spectrum() {
        return Blocks.row(values);
    }

    double threshold() {
        return threshold;
    }

    int aboveThreshold() {
        return countAbove(Math.max(threshold, ROUNDING * values[0]));
    }

    /** Each hidden state becomes a regressor without a prior, so it needs some rows of its own. */
    int order() {
        return (int) Math.min(aboveThreshold(), spareRows / 3);
    }

    int highestOrder() {
        return (int) Math.min(countAbove(ROUNDING * values[0]), spareRows / 2);
    }

    private int countAbove(double level) {
        return (int) Arrays.stream(values).filter(value -> value > level).count();
    }

    /** Takes [all channels at lag 1, at lag 2, …] to the first hidden states. */
    Batch states(int order) {
        return directions.block(0, 0, order, directions.columns());
    }
}
