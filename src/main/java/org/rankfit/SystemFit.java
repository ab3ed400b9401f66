package org.rankfit;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Modes;
import org.rankfit.internal.model.Predictions;

/**
 * A fitted system x<sub>t+1</sub> = A_1 x<sub>t</sub> + … + A_P x<sub>t−P+1</sub> + B u<sub>t</sub> + c with d states.
 * Like any {@link Fit}, it is immutable and safe to share between threads.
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

    /**
     * {@return the P·d eigenvalues, a row [real, imaginary] each, by descending modulus} They are those of A, or with
     * several lags of the companion matrix [A_1 … A_P; I 0].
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
        Modes known = modes;
        if (known == null) {
            known = Modes.of(model());
            modes = known;
        }
        return new Matrix(known.shape(index));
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
        return forecast(states, new Matrix(new Dense(Checks.atLeast("steps", steps, 1), 0)));
    }

    /**
     * Runs the system forward under given inputs, with no noise.
     *
     * @param states at least P rows of d states; the last is the present
     * @param inputs a row of du inputs for each step; the first is the present one, which acts on the first prediction
     * @return the states after the last row, one for each row of the inputs
     * @throws IllegalArgumentException if a shape is wrong, or a value is not finite
     */
    public Matrix forecast(Matrix states, Matrix inputs) {
        return new Matrix(Predictions.forecast(model(), states.dense(), inputs.dense()));
    }
}
