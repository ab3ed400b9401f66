package org.rankfit.internal.identify;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Workspace;

/**
 * Looks for a controller. It matters because a link between the inputs and the states of one instant can run either way:
 * as the plant's feedthrough, or as a controller that answers at once. Taking the second for the first biases the whole
 * model.
 */
final class Feedback {
    /** The states' lags that must help to predict an input. */
    private static final int STATE_LAGS = 2;

    /** What a verdict takes beyond BIC, in twice the log likelihood. */
    private static final double MARGIN = 10;

    /** Every column is taken to have this much noise, so that data without any can be compared too. */
    private static final double NOISE_FLOOR = 1e-6;

    /** Enough for a PID controller with a delay. */
    private static final int CONTROLLER_LAGS = 4;

    /** A formula leaves less than this share of an input, even in a file with few digits. */
    private static final double DETERMINED = 1e-4;

    private final Workspace device;
    private final Window data;
    private final int[] states;
    private final int[] inputs;

    Feedback(Workspace device, Window data) {
        this.device = device;
        this.data = data;
        states = data.varying(0, data.states());
        inputs = data.varying(data.states(), data.states() + data.inputs());
    }

    /**
     * The inputs that follow from the states by a formula, and not from their own past. Such a controller leaves nothing by
     * which to tell the plant from it.
     */
    List<String> determinedInputs() {
        if (inputs.length == 0 || states.length == 0) {
            return List.of();
        }
        int[] now = data.columns(inputs, 0, 0);
        int lags = Math.min(CONTROLLER_LAGS, data.affordableLags(states.length + inputs.length));
        int[] channels = data.varying(0, data.states() + data.inputs());
        double[] instant = data.unexplained(device, data.columns(states, 0, 0), now);
        double[] delayed = data.unexplained(device, data.columns(channels, 1, lags), now);
        double[] alone = data.unexplained(device, data.columns(inputs, 1, lags), now);
        return IntStream.range(0, inputs.length)
                .filter(j -> Math.min(instant[j], delayed[j]) < DETERMINED * alone[j] && alone[j] > NOISE_FLOOR)
                .mapToObj(j -> data.schema().inputNames().get(inputs[j] - data.states()))
                .toList();
    }

    /** Whether what looks like feedthrough is more likely a controller. Most sampled plants have none, so a tie counts. */
    boolean explainsFeedthrough() {
        if (inputs.length == 0 || states.length == 0) {
            return false;
        }
        double simpler = caseForInstantController();
        return simpler > MARGIN || (simpler > -MARGIN && isAnyInputControlled());
    }

    /** Whether the states' past helps to predict an input, beyond the inputs' own: Granger's test, judged by BIC. */
    private boolean isAnyInputControlled() {
        int[] own = data.columns(inputs, 1, data.affordableLags(inputs.length));
        int[] added = data.columns(states, 1, Math.min(STATE_LAGS, data.schema().lags()));
        int known = own.length + added.length;
        Dense factor = triangle(own, added, data.columns(inputs, 0, 0));
        double[] before =
                Blocks.columnNorms(factor.block(own.length, known, added.length + inputs.length, inputs.length));
        double[] after = Blocks.columnNorms(factor.block(known, known, inputs.length, inputs.length));
        double rows = data.freeRows() - known;
        double asked = added.length * Math.log((double) data.rows()) + MARGIN;
        return IntStream.range(0, inputs.length).anyMatch(j -> 2 * rows * Math.log(before[j] / after[j]) > asked);
    }

    /**
     * How much simpler the loop is with an instant controller than with feedthrough, in BIC. Both fit equally well given
     * enough lags, but the wrong one needs more of them.
     */
    private double caseForInstantController() {
        int[] channels = data.varying(0, data.states() + data.inputs());
        int lags = data.affordableLags(channels.length);
        int[] past = data.columns(channels, 1, lags);
        return bic(past, lags, inputs, states) - bic(past, lags, states, inputs);
    }

    /** Of a model in which the first channels follow the past, and the second follow the past and the first. */
    private double bic(int[] past, int lags, int[] first, int[] second) {
        int width = first.length + second.length;
        Batch factor = device.share(triangle(past, data.columns(first, 0, 0), data.columns(second, 0, 0)));
        double rows = (double) data.rows();
        double[] least = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
        for (int k = 0; k <= lags; k++) {
            Batch left = factor.block(k * width, past.length, factor.rows() - k * width, width);
            double[] pivots = Decompositions.triangularize(left)
                    .diagonal()
                    .download()
                    .get(0)
                    .values();
            for (int part = 0; part < 2; part++) {
                double[] own = Arrays.copyOfRange(pivots, part * first.length, first.length + part * second.length);
                double fit =
                        Arrays.stream(own).map(pivot -> Math.log(pivot * pivot)).sum();
                least[part] = Math.min(least[part], rows * fit + Math.log(rows) * k * width * own.length);
            }
        }
        return least[0] + least[1];
    }

    private Dense triangle(int[]... columns) {
        Batch picked = device.share(data.pick(columns));
        Batch floor = device.identity(picked.columns()).times(NOISE_FLOOR * Math.sqrt((double) data.rows()));
        return Decompositions.triangularize(picked.onTopOf(floor)).download().get(0);
    }
}
