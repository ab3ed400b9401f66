package org.rankfit.internal.identify;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.StateSpaceForm;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;

/**
 * A model with hidden states, in a {@link Window}'s units and about its means.
 *
 * @param map takes [all channels at lag 1, at lag 2, …] to the hidden states, which have variance 1
 * @param noise a triangular factor of the covariance of the errors one step ahead
 */
record Realisation(Window data, Batch map, Batch a, Batch b, Batch c, Batch d, Batch k, Batch noise) {
    /** Keeps collinear inputs apart, as a share of a column's norm. */
    private static final double RIDGE = 1e-9;

    /** The noise that every state is taken to have, which gives exact data a filter too. */
    private static final double NOISE_FLOOR = 1e-10;

    /**
     * Regresses the measured and the next hidden states on the hidden states and the inputs.
     *
     * @param stabiliser null to leave A as it is
     */
    static Realisation of(Window data, Batch map, boolean feedthrough, @Nullable Stabiliser stabiliser) {
        Workspace device = map.workspace();
        int order = map.rows();
        int states = data.states();
        int known = order + data.inputs();
        double root = Math.sqrt((double) data.rows());
        Batch hidden = device.share(data.pick(past(data, 1))).dotTranspose(map);
        Batch next = device.share(data.pick(past(data, 0))).dotTranspose(map);
        Batch both = hidden.beside(device.share(data.pick(inputs(data))));
        Batch measured = device.share(data.pick(data.targets()));
        Batch view = feedthrough
                ? regress(both, measured, root)
                : regress(hidden, measured, root).onTopOf(device.filled(data.inputs(), states, 0));
        Batch errors = measured.minus(both.dot(view));
        // A controller passes the errors on to the inputs, so B is unbiased only beside them.
        Batch motion = regress(both.beside(errors), next, root).block(0, 0, known, order);
        if (stabiliser != null) {
            Batch estimate = motion.block(0, 0, order, order).transpose();
            motion.assign(
                    0, 0, stabiliser.withSameModes(estimate.download().get(0)).transpose());
        }
        Batch a = motion.block(0, 0, order, order).transpose();
        Batch c = view.block(0, 0, order, states).transpose();
        Batch joint = withFilterError(
                a, c, errors.beside(next.minus(both.dot(motion))).times(1 / root));
        Batch noise = joint.block(0, 0, states, states).asUpper();
        return new Realisation(
                data,
                map,
                a,
                motion.block(order, 0, data.inputs(), order).transpose(),
                c,
                view.block(order, 0, data.inputs(), states).transpose(),
                Decompositions.solve(noise, joint.block(0, states, states, order))
                        .transpose(),
                noise);
    }

    private static Batch regress(Batch x, Batch y, double root) {
        return PenalisedSolve.solve(x, y, x.workspace().filled(1, x.columns(), RIDGE * root));
    }

    /** From a factor of the covariance of [measurement noise | process noise] to that of a Kalman filter's errors. */
    private static Batch withFilterError(Batch a, Batch c, Batch residuals) {
        int order = a.rows();
        int states = c.rows();
        // The triangle splits the process noise into what the measurement noise explains, and a rest.
        Batch noise = Decompositions.triangularize(
                residuals.onTopOf(a.workspace().identity(states + order).times(NOISE_FLOOR)));
        if (order == 0) {
            return noise;
        }
        Batch seen =
                Decompositions.solveTransposed(noise.block(0, 0, states, states).asUpper(), c);
        Batch doubt = Riccati.solve(
                a.minus(noise.block(0, states, states, order).transposeDot(seen)),
                seen,
                noise.block(states, states, order, order));
        return Decompositions.triangularize(noise.onTopOf(doubt.dotTranspose(c.onTopOf(a))));
    }

    /** All channels, at as many lags as the window has, from this one on. */
    static int[] past(Window data, int firstLag) {
        int[] channels = IntStream.range(0, data.states() + data.inputs()).toArray();
        return data.columns(channels, firstLag, firstLag + data.schema().lags() - 1);
    }

    private static int[] inputs(Window data) {
        return Arrays.copyOfRange(past(data, 0), data.states(), data.states() + data.inputs());
    }

    int order() {
        return a.rows();
    }

    Dense transition() {
        return a.download().get(0);
    }

    /** The mean over the states of the logarithm of the noise level. */
    double logNoise() {
        return noise.diagonal().map(Unary.ABS).map(Unary.LOG).sum().downloadScalars()[0] / noise.rows();
    }

    /** The hidden states stay zero where the past is at its mean. */
    StateSpaceForm inDataUnits() {
        Workspace device = a.workspace();
        Batch stateUnits = device.share(data.units(data.targets()));
        Batch inputUnits = device.share(data.units(inputs(data)));
        Batch inputMeans = device.share(data.centres(inputs(data)));
        Batch drive = b.over(inputUnits);
        Batch direct = d.times(stateUnits.transpose()).over(inputUnits);
        Batch drift = device.share(data.centres(past(data, 0)))
                .minus(device.share(data.centres(past(data, 1))))
                .over(device.share(data.units(past(data, 1))))
                .dotTranspose(map);
        return new StateSpaceForm(
                transition(),
                drive.download().get(0),
                c.times(stateUnits.transpose()).download().get(0),
                direct.download().get(0),
                k.over(stateUnits).download().get(0),
                drift.minus(inputMeans.dotTranspose(drive)).download().get(0),
                device.share(data.centres(data.targets()))
                        .minus(inputMeans.dotTranspose(direct))
                        .download()
                        .get(0));
    }
}
