package org.rankfit.internal.dynamics;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.HiddenStates;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.summary.Excerpt;
import org.rankfit.internal.summary.Schema;

/** Runs a system along recorded trajectories. The first instants of each only start it, and are not predicted. */
public final class Replay {
    /** Residuals below this share of a state's steps are the rounding of its digits. */
    private static final double ROUNDING = 1e-4;

    private final Model model;
    private final List<Piece> pieces = new ArrayList<>();

    /** A row of the states and of the inputs for each instant. */
    public record Trajectory(Dense states, Dense inputs) {}

    /** A trajectory, its place among those given, and its first instant to predict. */
    private record Piece(Trajectory whole, int index, int start) {
        int length() {
            return whole.states.rows() - start;
        }

        Dense before(Dense series) {
            return series.block(0, 0, start, series.columns());
        }

        Dense rest(Dense series, int back) {
            return series.block(start - back, 0, length(), series.columns());
        }
    }

    public Replay(Model model, List<Trajectory> trajectories) {
        this.model = model;
        int history = model.schema().terms().history();
        boolean hidden = model.part(HiddenStates.class).isPresent();
        for (int k = 0; k < trajectories.size(); k++) {
            int rows = trajectories.get(k).states.rows();
            // A filter can start from fewer rows than its lag model.
            int start = hidden ? Math.min(history, (rows + 1) / 2) : history;
            if (start < rows) {
                pieces.add(new Piece(trajectories.get(k), k, start));
            }
        }
    }

    /** Tests a fit on the rows that it was fitted to. It returns null where the fit has bent too much to them. */
    public static @Nullable Whiteness whitenessOfFit(Model model, Excerpt excerpt) {
        Schema schema = model.schema();
        if (model.figures().samples() < 2L * (model.figures().featureRank() + schema.du())) {
            return null;
        }
        Replay replay = new Replay(
                model,
                excerpt.stretches().stream()
                        .map(rows -> new Trajectory(
                                Blocks.columns(rows, 0, schema.dy()),
                                Blocks.columns(rows, schema.dy(), rows.columns() - schema.dy())))
                        .toList());
        return replay.isEmpty() ? null : replay.whiteness(replay.predictions(false));
    }

    public boolean isEmpty() {
        return pieces.isEmpty();
    }

    /** A row [trajectory, instant] for each predicted instant, both from 0. */
    public Dense places() {
        return Dense.of(pieces.stream()
                .flatMap(piece -> IntStream.range(piece.start, piece.whole.states.rows())
                        .mapToObj(t -> new double[] {piece.index, t}))
                .toArray(double[][]::new));
    }

    public Dense measured() {
        return states(0);
    }

    private Dense states(int back) {
        return Blocks.stack(pieces.stream()
                .map(piece -> piece.rest(piece.whole.states, back))
                .toArray(Dense[]::new));
    }

    /** In a free run, the system gets the inputs and none of the states after its start. */
    public Dense predictions(boolean free) {
        Dense predictions = new Dense(
                pieces.stream().mapToInt(Piece::length).sum(), model.schema().dy());
        int row = 0;
        for (Piece piece : pieces) {
            Trajectory whole = piece.whole;
            Run run = Run.after(model, piece.before(whole.states), piece.before(whole.inputs));
            for (int t = piece.start; t < whole.states.rows(); t++) {
                Dense input = Blocks.row(whole.inputs.row(t));
                Dense predicted = run.predict(input);
                Blocks.put(predictions, row++, 0, predicted);
                run.advance(free ? predicted : Blocks.row(whole.states.row(t)), input);
            }
        }
        return predictions;
    }

    /** The measured states minus these predictions. */
    public Dense residuals(Dense predictions) {
        return Affine.add(measured(), -1, predictions);
    }

    /** The measured states minus their means. */
    public Dense deviations() {
        Dense measured = measured();
        Affine.add(measured, -1, Blocks.row(measured.row(0)));
        Dense sums = new Dense(1, measured.columns());
        for (int t = 0; t < measured.rows(); t++) {
            Affine.add(sums, 1, Blocks.row(measured.row(t)));
        }
        return Affine.add(measured, -1.0 / measured.rows(), sums);
    }

    /** Takes the predictions one step ahead, and returns null if there is too little to test. */
    public @Nullable Whiteness whiteness(Dense predictions) {
        Dense residuals = residuals(predictions);
        double[] errors = Blocks.columnNorms(residuals);
        double[] steps = Blocks.columnNorms(residuals(states(1)));
        return Whiteness.of(
                model.schema(),
                residuals,
                Blocks.stack(pieces.stream()
                        .map(piece -> piece.rest(piece.whole.inputs, 0))
                        .toArray(Dense[]::new)),
                pieces.stream()
                        .flatMapToInt(piece -> IntStream.range(0, piece.length()))
                        .toArray(),
                IntStream.range(0, errors.length)
                        .filter(i -> steps[i] > 0 && errors[i] > ROUNDING * steps[i] && Double.isFinite(errors[i]))
                        .toArray());
    }
}
