package org.rankfit.internal.identify;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.StateSpaceForm;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Workspace;

/** Regresses the next hidden state and the measured states on the hidden state and the inputs. Rows are instants. */
final class Realisation {
    /** Keeps collinear inputs apart, as a share of a column's norm. */
    private static final double RIDGE = 1e-9;

    /** The noise that every state is taken to have, which gives exact data a filter too. */
    private static final double NOISE_FLOOR = 1e-10;

    private final Workspace device;
    private final Window data;
    private final Batch map;
    private final int order;
    private final int[] past;
    private final int[] nextPast;
    private final int[] inputColumns;
    private final double root;

    private final Batch hidden;
    private final Batch next;
    private final Batch inputs;
    private final Batch measured;

    /** [Aᵀ; Bᵀ]. */
    private Batch motion;

    /** [Cᵀ; Dᵀ]. */
    private final Batch view;

    /** The model in the data's units, with a factor of its innovations' covariance in the window's. */
    record Result(StateSpaceForm form, Batch noise) {}

    /** Takes the map from the past to the hidden states. */
    Realisation(Workspace device, Window data, Batch map, boolean feedthrough) {
        this.device = device;
        this.data = data;
        this.map = map;
        order = map.rows();
        root = Math.sqrt((double) data.rows());
        int[] channels = IntStream.range(0, data.states() + data.inputs()).toArray();
        past = data.columns(channels, 1, data.schema().lags());
        nextPast = data.columns(channels, 0, data.schema().lags() - 1);
        inputColumns = Arrays.copyOfRange(nextPast, data.states(), channels.length);
        hidden = device.share(data.pick(past)).dotTranspose(map);
        next = device.share(data.pick(nextPast)).dotTranspose(map);
        inputs = device.share(data.pick(inputColumns));
        measured = device.share(data.pick(data.targets()));
        motion = regress(hidden.beside(inputs), next);
        view = feedthrough
                ? regress(hidden.beside(inputs), measured)
                : regress(hidden, measured).onTopOf(device.filled(inputs.columns(), data.states(), 0));
    }

    private Batch regress(Batch x, Batch y) {
        return Ridge.solve(x, y, device.filled(1, x.columns(), RIDGE * root));
    }

    Dense transition() {
        return host(motion.block(0, 0, order, order).transpose());
    }

    /** Changes A, and fits B again. */
    void stabilise(Stabiliser stabiliser) {
        Batch noise =
                Decompositions.triangularize(next.minus(hidden.beside(inputs).dot(motion))
                        .onTopOf(device.identity(order).times(NOISE_FLOOR * root)));
        Batch stable = device.share(stabiliser.stabilise(transition(), noise)).transpose();
        motion = stable.onTopOf(regress(inputs, next.minus(hidden.dot(stable))));
    }

    /** Adds the Kalman gain and the intercepts. */
    Result finish() {
        int states = data.states();
        Batch a = motion.block(0, 0, order, order).transpose();
        Batch c = view.block(0, 0, order, states).transpose();
        // The triangle of [measurement noise | process noise] splits the second into what the first explains, and a
        // rest.
        Batch noise = Decompositions.triangularize(measured.beside(next)
                .minus(hidden.beside(inputs).dot(view.beside(motion)))
                .times(1 / root)
                .onTopOf(device.identity(states + order).times(NOISE_FLOOR)));
        Batch own = noise.block(0, 0, states, states).asUpper();
        Batch seen = Decompositions.solveTransposed(own, c);
        Batch doubt = order == 0
                ? a
                : Riccati.solve(
                        a.minus(noise.block(0, states, states, order).transposeDot(seen)),
                        seen,
                        noise.block(states, states, order, order));
        Batch joint = Decompositions.triangularize(noise.onTopOf(doubt.dotTranspose(c.onTopOf(a))));
        Batch innovation = joint.block(0, 0, states, states).asUpper();
        Batch gain = Decompositions.solve(innovation, joint.block(0, states, states, order));
        return new Result(inDataUnits(a, c, gain.transpose()), innovation);
    }

    /** The hidden states are zero where the past is at its mean. */
    private StateSpaceForm inDataUnits(Batch a, Batch c, Batch gain) {
        int count = inputColumns.length;
        Batch stateUnits = device.share(data.units(data.targets()));
        Batch inputUnits = device.share(data.units(inputColumns));
        Batch b = motion.block(order, 0, count, order).transpose().over(inputUnits);
        Batch d = view.block(order, 0, count, data.states())
                .times(stateUnits)
                .transpose()
                .over(inputUnits);
        Batch inputMeans = device.share(data.centres(inputColumns));
        Batch drift = device.share(data.centres(nextPast))
                .minus(device.share(data.centres(past)))
                .over(device.share(data.units(past)))
                .dotTranspose(map);
        return new StateSpaceForm(
                host(a),
                host(b),
                host(c.times(stateUnits.transpose())),
                host(d),
                host(gain.over(stateUnits)),
                host(drift.minus(inputMeans.dotTranspose(b))),
                host(device.share(data.centres(data.targets())).minus(inputMeans.dotTranspose(d))));
    }

    private static Dense host(Batch batch) {
        return batch.download().get(0);
    }
}
