package org.rankfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.dynamics.Replay;
import org.rankfit.internal.dynamics.Whiteness;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.summary.Schema;

/**
 * How well a system predicts a record. The first instants of each trajectory, as many as the model has lags, only start
 * it, and are not scored. Immutable.
 *
 * @see SystemFit#validate(Matrix, Matrix)
 */
public final class Validation {
    /** Residuals count as white unless their p-value is below this. */
    private static final double LEVEL = 0.01;

    private final List<String> states;
    private final Dense places;
    private final Dense measured;
    private final Prediction oneStep;
    private final Prediction freeRun;
    private final @Nullable Whiteness whiteness;
    private final List<String> warnings;

    private Validation(Model model, Replay replay) {
        states = model.schema().targets();
        places = replay.places();
        measured = replay.measured();
        oneStep = new Prediction(replay, false);
        freeRun = new Prediction(replay, true);
        whiteness = replay.whiteness(oneStep.values);
        List<String> found = new ArrayList<>();
        if (model.spectralRadius() >= 1) {
            found.add("The model is not stable, so its free run drifts or grows without bound. If the plant is known to"
                    + " be stable, fit it with `withStable`.");
        }
        if (whiteness != null && !isWhite()) {
            found.add("The residuals are not white: " + whiteness.finding() + ".");
        }
        warnings = List.copyOf(found);
    }

    private Validation(Validation other, List<String> warnings) {
        states = other.states;
        places = other.places;
        measured = other.measured;
        oneStep = other.oneStep;
        freeRun = other.freeRun;
        whiteness = other.whiteness;
        this.warnings = warnings;
    }

    static Validation of(Model model, Trajectories data) {
        Schema schema = model.schema();
        Checks.columns("states", data.stateNames().size(), schema.dy());
        Checks.columns("inputs", data.inputNames().size(), schema.inputNames().size());
        Replay replay = new Replay(
                model,
                IntStream.range(0, data.count())
                        .mapToObj(k -> data.aligned(k, schema.feedthrough()))
                        .toList());
        if (replay.isEmpty()) {
            throw new IllegalArgumentException("there is nothing to predict: the model starts from "
                    + Words.count(schema.terms().history(), "instant") + ", and no trajectory has more without a gap");
        }
        return new Validation(model, replay);
    }

    /** {@return the names of the d states} */
    public List<String> states() {
        return states;
    }

    /** {@return n, the number of instants that were scored} */
    public int samples() {
        return measured.rows();
    }

    /** {@return a row [trajectory, instant] for each of them, both counted from 0} */
    public Matrix instants() {
        return new Matrix(places);
    }

    /** {@return the states at those instants, n × d} */
    public Matrix measured() {
        return new Matrix(measured);
    }

    /** {@return the predictions from all earlier states, and the inputs} */
    public Prediction oneStep() {
        return oneStep;
    }

    /** {@return the predictions from the start of each trajectory and the inputs alone} */
    public Prediction freeRun() {
        return freeRun;
    }

    /**
     * {@return the p-value of the test that the residuals one step ahead are correlated neither with earlier ones nor with
     * earlier inputs} There is none for fewer than 20 instants, or if the residuals are rounding errors.
     */
    public OptionalDouble whitenessPValue() {
        return whiteness == null ? OptionalDouble.empty() : OptionalDouble.of(whiteness.pValue());
    }

    /** {@return false if {@link #whitenessPValue()} is below 0.01; a warning then names the strongest correlation} */
    public boolean isWhite() {
        return whitenessPValue().orElse(1) >= LEVEL;
    }

    /** {@return what a user should know about these scores, a sentence or two each} */
    public List<String> warnings() {
        return warnings;
    }

    /**
     * Records more about this validation, such as the rows that were left out of its data.
     *
     * @param added sentences to put before its own
     * @return a copy with them
     */
    public Validation withAddedWarnings(List<String> added) {
        return new Validation(
                this, Stream.concat(added.stream(), warnings.stream()).toList());
    }

    /** {@return the errors} */
    @Override
    public String toString() {
        return "errors " + Arrays.toString(oneStep.errors) + " one step ahead, and " + Arrays.toString(freeRun.errors)
                + " in a free run";
    }

    /** One kind of predictions, with their scores. Immutable. */
    public static final class Prediction {
        private final Dense values;
        private final double[] errors;
        private final double[] spreads;

        private Prediction(Replay replay, boolean free) {
            values = replay.predictions(free);
            errors = rootMeanSquares(replay.residuals(values));
            spreads = rootMeanSquares(replay.deviations());
        }

        private static double[] rootMeanSquares(Dense columns) {
            return Arrays.stream(Blocks.columnNorms(columns))
                    .map(norm -> Double.isNaN(norm) ? Double.POSITIVE_INFINITY : norm / Math.sqrt(columns.rows()))
                    .toArray();
        }

        /** {@return the predicted states, n × d} They are not finite once an unstable run has overflowed. */
        public Matrix values() {
            return new Matrix(values);
        }

        /** {@return the root mean square of each state's errors, in its own unit; infinite after an overflow} */
        public double[] error() {
            return errors.clone();
        }

        /**
         * {@return 1 − error / standard deviation for each state} It is 1 for a perfect prediction, 0 for one as good as the
         * record's mean, and NaN for a constant state.
         */
        public double[] fit() {
            return IntStream.range(0, errors.length)
                    .mapToDouble(i -> spreads[i] == 0 ? Double.NaN : 1 - errors[i] / spreads[i])
                    .toArray();
        }
    }
}
