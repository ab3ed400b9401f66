package org.rankfit;

import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.dynamics.Replay;
import org.rankfit.internal.summary.Lags;
import org.rankfit.internal.summary.Schema;

/** Trajectories in memory, checked once. */
final class Trajectories {
    private final List<Matrix> states;
    private final List<Matrix> inputs;
    private final int inputWidth;

    Trajectories(List<Matrix> states, List<Matrix> inputs) {
        Checks.atLeast("the number of trajectories", states.size(), 1);
        if (!inputs.isEmpty() && inputs.size() != states.size()) {
            throw new IllegalArgumentException("inputs must have a matrix for each of the " + states.size()
                    + " trajectories, or none, but has " + inputs.size());
        }
        this.states = states;
        this.inputs = inputs;
        inputWidth = inputs.isEmpty() ? 0 : inputs.get(0).columns();
        for (int k = 0; k < states.size(); k++) {
            check(k, states.size() == 1 ? "" : " of trajectory " + (k + 1));
        }
    }

    private void check(int k, String which) {
        Checks.columns("states" + which, states(k).columns(), states(0).columns());
        Checks.finite("states" + which, states(k));
        if (!inputs.isEmpty()) {
            Dense own = inputs.get(k).dense();
            int instants = states(k).rows();
            if (own.rows() != instants && own.rows() != instants - 1) {
                throw new IllegalArgumentException("inputs" + which + " must have " + instants
                        + " rows to match the states, or one fewer, but has " + own.rows());
            }
            Checks.columns("inputs" + which, own.columns(), inputWidth);
            Checks.finite("inputs" + which, own);
        }
    }

    int count() {
        return states.size();
    }

    /** With feedthrough, a last state whose input was left out cannot be predicted. */
    int instants(int trajectory, boolean feedthrough) {
        return (feedthrough && inputWidth > 0 ? inputs : states).get(trajectory).rows();
    }

    long transitions(Lags lags) {
        return IntStream.range(0, count())
                .mapToLong(k -> Math.max(0, instants(k, lags.feedthrough()) - lags.history()))
                .sum();
    }

    /** With a row of inputs for each instant. */
    Replay.Trajectory aligned(int trajectory, boolean feedthrough) {
        int rows = instants(trajectory, feedthrough);
        Dense given =
                inputs.isEmpty() ? new Dense(rows, 0) : inputs.get(trajectory).dense();
        return new Replay.Trajectory(
                states(trajectory).block(0, 0, rows, states(0).columns()),
                Blocks.stack(given, new Dense(Math.max(0, rows - given.rows()), inputWidth)));
    }

    List<String> stateNames() {
        return Schema.numbered("x", states(0).columns());
    }

    List<String> inputNames() {
        return Schema.numbered("u", inputWidth);
    }

    Dense states(int trajectory) {
        return states.get(trajectory).dense();
    }

    /** Zeros where the last input was left out. */
    double[] input(int trajectory, int instant) {
        return inputs.isEmpty() || instant == inputs.get(trajectory).rows()
                ? new double[inputWidth]
                : inputs.get(trajectory).dense().row(instant);
    }
}
