package org.rankfit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.dynamics.Export;
import org.rankfit.internal.dynamics.Forecasts;
import org.rankfit.internal.dynamics.TimeResponse;
import org.rankfit.internal.dynamics.Transfer;
import org.rankfit.internal.model.HiddenStates;
import org.rankfit.internal.model.ModeTable;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Modes;
import org.rankfit.internal.model.Pole;
import org.rankfit.internal.model.SampleTime;
import org.rankfit.internal.model.StateSpaceForm;

/**
 * A fitted system with d states. Like any {@link Fit}, it is immutable and safe to share between threads.
 *
 * <p>It is the lag model x<sub>t+1</sub> = A_1 x<sub>t</sub> + … + A_P x<sub>t−P+1</sub> + B_1 u<sub>t</sub> + … + B_Q
 * u<sub>t−Q+1</sub> + D u<sub>t+1</sub> + c, unless it {@link #hasHiddenStates()}. Then it is its {@link #stateSpace()},
 * from which its eigenvalues, forecasts and responses come, and the coefficients and {@link #predict} are those of the
 * longer lag model that the hidden states were distilled from.
 */
public final class SystemFit extends Fit {
    private static final long serialVersionUID = 1;

    private transient volatile @Nullable Modes modes;

    SystemFit(Model model) {
        super(model);
    }

    @Override
    public SystemFit withAddedWarnings(List<String> warnings) {
        return new SystemFit(modelWith(warnings));
    }

    /** {@return P} */
    public int lags() {
        return model().schema().lags();
    }

    /** {@return Q, the number of lags of the inputs; 1 if there are no inputs} */
    public int inputLags() {
        return model().schema().inputLags();
    }

    /** {@return the names of the du inputs} */
    public List<String> inputs() {
        return model().schema().inputNames();
    }

    /**
     * {@return the names of the columns that {@link #predict} takes after the features} They are {@code u}, …, then
     * {@code u[t-1]}, … for further lags, and {@code u[t+1]}, … if there is feedthrough.
     */
    public List<String> inputColumns() {
        return model().schema().inputs();
    }

    /** {@return [B_1 … B_Q], d × Q·du} */
    public Matrix inputCoefficients() {
        return new Matrix(Blocks.columns(model().terms().inputCoefficients(), 0, inputLags() * inputs().size()));
    }

    /** {@return D, d × du, if the inputs act on the state of their own instant} */
    public Optional<Matrix> feedthrough() {
        int inputs = inputs().size();
        return model().schema().feedthrough()
                ? Optional.of(
                        new Matrix(Blocks.columns(model().terms().inputCoefficients(), inputLags() * inputs, inputs)))
                : Optional.empty();
    }

    /** {@return whether it was fitted with an order, and not as a lag model} */
    public boolean hasHiddenStates() {
        return model().part(HiddenStates.class).isPresent();
    }

    /**
     * {@return the model with its hidden states, or else the lag model in companion form} The inner state of that is
     * [x<sub>t</sub> − D u<sub>t</sub> − e<sub>t</sub>; x<sub>t−1</sub> … x<sub>t−P+1</sub>; u<sub>t−1</sub> …
     * u<sub>t−Q+1</sub>].
     */
    public StateSpace stateSpace() {
        return new StateSpace(StateSpaceForm.of(model()));
    }

    /**
     * {@return the singular values of the map from the past to the future, descending, in units of the noise} There are none
     * without hidden states.
     */
    public double[] orderSpectrum() {
        return model().part(HiddenStates.class)
                .map(hidden -> hidden.spectrum().row(0))
                .orElse(new double[0]);
    }

    /** {@return the level above which a value of {@link #orderSpectrum()} counts towards an automatic order} */
    public OptionalDouble orderThreshold() {
        return model().part(HiddenStates.class).stream()
                .mapToDouble(HiddenStates::threshold)
                .findFirst();
    }

    /**
     * Gives frequencies, time constants and exports their unit. Without it, time is counted in steps.
     *
     * @param sampleTime the time from one instant to the next, finite and above 0
     * @param unit its name for labels, such as "s"; it may be empty
     * @return a changed copy
     * @throws IllegalArgumentException if the time is out of range
     */
    public SystemFit withSampleTime(double sampleTime, String unit) {
        return new SystemFit(model().with(new SampleTime(sampleTime, unit)));
    }

    /** {@return the time from one instant to the next; 1 if none was given} */
    public double sampleTime() {
        return SampleTime.of(model()).size();
    }

    /** {@return the name of the unit of {@link #sampleTime()}; "step" if none was given} */
    public String timeUnit() {
        return SampleTime.of(model()).unit();
    }

    /**
     * {@return the P·d eigenvalues, a row [real, imaginary] each, by descending modulus} They are those of A, or with
     * several lags of the companion matrix [A_1 … A_P; I 0]. With hidden states, they are the n of {@link StateSpace#a()}.
     */
    public Matrix eigenvalues() {
        return new Matrix(model().eigenvalues());
    }

    /** {@return the largest modulus of an eigenvalue} The system is stable if it is below 1. */
    public double spectralRadius() {
        return model().spectralRadius();
    }

    /**
     * Returns the shape v of a mode: x<sub>t</sub> = λ<sup>t</sup> v solves the system without inputs and intercept. For
     * one lag, v is an eigenvector of A. A repeated eigenvalue gets independent vectors as far as it has them.
     *
     * @param index the row of λ in {@link #eigenvalues()}
     * @return a row [real, imaginary] for each state; the norm is 1, and the largest entry is real and positive
     * @throws IndexOutOfBoundsException if there is no such eigenvalue
     */
    public Matrix mode(int index) {
        Objects.checkIndex(index, model().eigenvalues().rows());
        return new Matrix(modes().shape(index));
    }

    /** {@return for each of the {@link #eigenvalues()}, its mode's cycles per unit of {@link #sampleTime()}} */
    public double[] frequencies() {
        return Pole.of(model().eigenvalues(), sampleTime()).stream()
                .mapToDouble(Pole::frequency)
                .toArray();
    }

    /**
     * {@return for each of the {@link #eigenvalues()} λ, the damping ratio −Re s / |s| of s = ln λ} It is 0 for a lasting
     * oscillation, 1 for a plain decay, and negative for a mode that grows.
     */
    public double[] dampingRatios() {
        return Pole.of(model().eigenvalues(), sampleTime()).stream()
                .mapToDouble(Pole::damping)
                .toArray();
    }

    /**
     * Writes a row for each mode, atomically: its number from 1, its eigenvalue's real and imaginary part and modulus, its
     * frequency and its damping ratio. A complex pair is one mode, and the eigenvalue zero is none.
     *
     * @param path a .csv, .tsv or .npy file
     * @throws IOException if writing fails; an old file is then left whole
     */
    public void saveEigenvalues(Path path) throws IOException {
        new ModeTable(model()).writeEigenvalues(path);
    }

    /**
     * Writes a row for each state, atomically: its name, and then the real and imaginary part of its entry in each
     * {@link #mode}, numbered as by {@link #saveEigenvalues}.
     *
     * @param path a .csv or .tsv file, or a .npy file for the numbers alone
     * @throws IOException if writing fails; an old file is then left whole
     */
    public void saveModes(Path path) throws IOException {
        new ModeTable(model()).writeShapes(path, modes());
    }

    private Modes modes() {
        Modes known = modes;
        if (known == null) {
            known = Modes.of(model());
            modes = known;
        }
        return known;
    }

    /**
     * Runs a system without inputs forward, with no noise.
     *
     * @param states at least P rows of d states; the last is the present
     * @param steps how many states to predict, at least 1
     * @return the states after the last row, steps × d
     * @throws IllegalArgumentException if the system has inputs, a shape is wrong, or a value is not finite
     */
    public Matrix forecast(Matrix states, int steps) {
        if (!inputs().isEmpty()) {
            throw new IllegalArgumentException("this system needs a value of its inputs (" + Words.list(inputs())
                    + ") for each step: give them with `forecast(states, inputs)`");
        }
        long rows = (long) states.rows() + Checks.atLeast("steps", steps, 1);
        return forecast(states, new Matrix(new Dense(Checks.elements("a forecast", rows, 1), 0)), steps);
    }

    /**
     * Runs the system forward under given inputs, with no noise. A model with lags of the inputs, feedthrough or hidden
     * states needs more of them: see {@link #forecast(Matrix, Matrix, int)}.
     *
     * @param states at least P rows of d states; the last is the present
     * @param inputs a row of du inputs for each step; the first is the present one, which acts on the first prediction
     * @return the states after the last row, one for each row of the inputs
     * @throws IllegalArgumentException if the model needs more inputs, a shape is wrong, or a value is not finite
     */
    public Matrix forecast(Matrix states, Matrix inputs) {
        if (!inputs().isEmpty() && (inputColumns().size() > inputs().size() || hasHiddenStates())) {
            throw new IllegalArgumentException("this system needs the inputs of other instants too: give those of the"
                    + " whole series and of the future to forecast(states, inputs, steps)");
        }
        Checks.finite("inputs", inputs.dense());
        Dense unused = new Dense(Math.max(0, states.rows() - 1), inputs.columns());
        return new Matrix(Forecasts.run(model(), states.dense(), Blocks.stack(unused, inputs.dense()), inputs.rows()));
    }

    /**
     * Runs any system forward, with no noise. Hidden states are estimated from the last 2000 instants at most.
     *
     * @param states T rows of d states; the last is the present. A lag model needs T ≥ P and T ≥ Q
     * @param inputs T + steps rows of du inputs, from the instant of the first state on. Without feedthrough the last row
     *     acts on nothing, and may be left out
     * @param steps how many states to predict, at least 1
     * @return the states after the last row, steps × d
     * @throws IllegalArgumentException if a shape is wrong, or a value that is used is not finite
     */
    public Matrix forecast(Matrix states, Matrix inputs, int steps) {
        return new Matrix(Forecasts.run(model(), states.dense(), inputs.dense(), Checks.atLeast("steps", steps, 1)));
    }

    /**
     * Returns how far a state may lie from its forecast, on either side. This is the noise to come, taken as normal. That
     * an error in the coefficients builds up over the steps is left out, so far steps are too sure after a short record.
     *
     * @param steps at least 1
     * @param probability with which each interval holds its state, between 0 and 1
     * @return steps × d
     * @throws IllegalArgumentException if an argument is out of range, or the model has no noise covariance
     */
    public Matrix forecastMargins(int steps, double probability) {
        return new Matrix(Forecasts.margins(model(), Checks.atLeast("steps", steps, 1), probability));
    }

    /**
     * Scores the model on one trajectory without inputs.
     *
     * @param states T × d
     * @return the predictions and their errors
     * @throws IllegalArgumentException as {@link #validate(List, List)} does
     */
    public Validation validate(Matrix states) {
        return validate(List.of(states), List.of());
    }

    /**
     * Scores the model on one trajectory, best one that it was not fitted to.
     *
     * @param states T × d
     * @param inputs T × du, or (T − 1) × du
     * @return the predictions and their errors
     * @throws IllegalArgumentException as {@link #validate(List, List)} does
     */
    public Validation validate(Matrix states, Matrix inputs) {
        return validate(List.of(states), List.of(inputs));
    }

    /**
     * Scores the model on several trajectories, each of which starts it anew.
     *
     * @param states each trajectory's states
     * @param inputs each trajectory's inputs, or an empty list
     * @return the predictions and their errors
     * @throws IllegalArgumentException if a shape is wrong, a value is not finite, or all trajectories are too short
     */
    public Validation validate(List<Matrix> states, List<Matrix> inputs) {
        return Validation.of(model(), new Trajectories(states, inputs));
    }

    /**
     * Returns the response of the system at rest to a pulse of size 1 that lasts one step, whatever the sample time.
     *
     * @param steps the last step, at least 0; {@link #settlingSteps()} shows the whole response
     * @return a row for each step from 0 on
     * @throws IllegalArgumentException if it is negative, or the response overflows
     */
    public Response impulseResponse(int steps) {
        return Response.inTime(Response.Kind.IMPULSE, model(), Checks.atLeast("steps", steps, 0));
    }

    /**
     * Returns the response of the system at rest to a lasting step of size 1.
     *
     * @param steps as for {@link #impulseResponse}
     * @return a row for each step from 0 on
     * @throws IllegalArgumentException if it is negative, or the response overflows
     */
    public Response stepResponse(int steps) {
        return Response.inTime(Response.Kind.STEP, model(), Checks.atLeast("steps", steps, 0));
    }

    /** {@return five time constants of the slowest mode and the lags, from 20 to 1000 steps; 100 if it is not stable} */
    public int settlingSteps() {
        return TimeResponse.settlingSteps(model());
    }

    /**
     * Returns gains and phases from well below the slowest mode up to half a cycle a step, on a logarithmic grid.
     *
     * @param points the number of frequencies, at least 1
     * @return a row for each
     * @throws IllegalArgumentException if there are none
     */
    public Response frequencyResponse(int points) {
        Checks.elements("the response", Checks.atLeast("the number of frequencies", points, 1), 3);
        return Response.inFrequency(model(), Transfer.grid(model(), points));
    }

    /**
     * Returns gains and phases at given frequencies.
     *
     * @param frequencies in cycles per unit of {@link #sampleTime()}, finite and at least 0
     * @return a row for each
     * @throws IllegalArgumentException if one is out of range
     */
    public Response frequencyResponse(double[] frequencies) {
        return Response.inFrequency(
                model(),
                Arrays.stream(frequencies)
                        .map(frequency -> Checks.nonNegative("a frequency", frequency) * sampleTime())
                        .toArray());
    }

    /**
     * Writes {@link #stateSpace()} atomically, for {@code ss(A, B, C, D, Ts)} in MATLAB and Octave. A system without inputs
     * gets its shocks in their place: B = K and D = I. It needs the optional dependency {@code us.hebi.matlab.mat:mfl-core}.
     *
     * @param path ending in {@code .mat}
     * @throws IOException if writing fails; an old file is then left whole
     * @throws IllegalArgumentException for another name, or without the dependency
     */
    public void export(Path path) throws IOException {
        Export.write(model(), path);
    }
}
