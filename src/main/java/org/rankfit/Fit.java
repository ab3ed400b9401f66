package org.rankfit;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.HostSvd;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.model.FitBounds;
import org.rankfit.internal.model.Loadings;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.ModelFile;
import org.rankfit.internal.model.Predictions;
import org.rankfit.internal.model.Signal;
import org.rankfit.internal.model.StandardErrors;
import org.rankfit.internal.model.Uncertainty;
import org.rankfit.internal.rank.SignalRank;

/**
 * A fitted model y = A x + c, with what is known about it. A system's is a {@link SystemFit}.
 *
 * <p>A fit is immutable, needs no backend, and is safe to share between threads. Arrays that it returns are copies. A large
 * one of low rank holds A as two factors, and builds it only for {@link #coefficients()}. To keep a fit, {@link #save} it: the
 * serialised form is for transport between JVMs with the same version of rankfit.
 */
public sealed class Fit implements Serializable permits SystemFit {
    private static final long serialVersionUID = 1;

    static {
        FitAccess.install(new FitInsides());
    }

    /** The numbers. */
    private final Model model;

    private transient volatile @Nullable HostSvd factors;
    private transient volatile @Nullable Directions directions;

    Fit(Model model) {
        this.model = model;
    }

    /**
     * Reads a model file.
     *
     * @param path what {@link #save} or the command line's {@code --out} wrote, of either kind and under any name
     * @return the fit, with every number as it was; a {@link SystemFit} for a system
     * @throws IOException if the file cannot be read
     * @throws IllegalArgumentException if it is truncated, has a newer format, or is no model
     */
    public static Fit load(Path path) throws IOException {
        return of(ModelFile.load(path));
    }

    /**
     * Reads a model from text.
     *
     * @param json what {@link #toJson()} returned
     * @return as for {@link #load}
     * @throws IllegalArgumentException if it is truncated, has a newer format, or is no model
     */
    public static Fit fromJson(String json) {
        return of(ModelFile.parse(json));
    }

    private static Fit of(Model model) {
        return model.schema().isSystem() ? new SystemFit(model) : new Fit(model);
    }

    /**
     * Writes the model file, atomically: a NumPy archive of its factors if the name ends in {@code .npz}, and otherwise
     * JSON with every coefficient.
     *
     * @param path the file to create or replace
     * @throws IOException if it cannot be written; an old file is then left whole
     * @throws IllegalArgumentException if the model is too large for JSON
     */
    public void save(Path path) throws IOException {
        ModelFile.save(path, model);
    }

    /**
     * {@return the model file as JSON}
     *
     * @throws IllegalArgumentException if the model is too large for JSON
     */
    public String toJson() {
        return ModelFile.toJson(model);
    }

    /**
     * Predicts the targets of new rows.
     *
     * @param x a column for each of {@link #features()}, and then, for a system, one for each of its inputs
     * @return a row of dy predictions for each row
     * @throws IllegalArgumentException if the columns do not match, or a value or a prediction is not finite
     */
    public Matrix predict(Matrix x) {
        return new Matrix(Predictions.predict(model, x.dense()));
    }

    /**
     * Predicts as {@link #predict(Matrix)} does, which has only the calling thread, with all of a backend's workers.
     *
     * @param backend where the work is done
     * @param x a column for each of {@link #features()}, and then, for a system, one for each of its inputs
     * @return a row of dy predictions for each row
     * @throws IllegalArgumentException if the columns do not match, or a value or a prediction is not finite
     */
    public Matrix predict(Backend backend, Matrix x) {
        return new Matrix(Predictions.predict(DeviceAccess.engine(backend), model, x.dense()));
    }

    /**
     * Finds prediction intervals: a new value lies within its margin of {@link #predict} with the given probability.
     * Each target has its own noise level, and rows far from the fitted ones get wider margins. For {@code lse} with
     * Gaussian noise and up to 300 features the probability is exact, and otherwise it is approximate.
     *
     * @param x as for {@link #predict}
     * @param probability between 0 and 1, such as 0.9
     * @return a row of dy margins for each row
     * @throws IllegalArgumentException if an argument is refused, rankfit 0.1 saved the model, or it was fitted to too
     *     few rows to show its error
     */
    public Matrix predictionMargins(Matrix x, double probability) {
        return new Matrix(Predictions.margins(model, x.dense(), probability));
    }

    /**
     * {@return the noise's covariance, dy × dy, in the data's units} It is the scatter of the least-squares residuals over
     * their degrees of freedom. It is empty without a residual, with more than 1000 targets, in a model of rankfit 0.1,
     * and after {@link Regression#fitAll} with an estimator other than {@code shrinkage}, which saves that work.
     */
    public Optional<Matrix> noiseCovariance() {
        return model.part(Uncertainty.class).map(Uncertainty::noiseCovariance).map(Matrix::new);
    }

    /**
     * {@return the standard error of each of the {@link #coefficients()}} Only {@code lse} has them, and only if it leaves
     * a residual. They rest on each target's own noise level, or on σ if that was given.
     */
    public Optional<Matrix> standardErrors() {
        return errors().map(errors -> new Matrix(errors.coefficients()));
    }

    /** {@return the same for the {@link #intercept()}} */
    public Optional<double[]> interceptStandardErrors() {
        return errors().map(errors -> errors.intercept().row(0));
    }

    private Optional<StandardErrors> errors() {
        return model.part(Uncertainty.class).map(Uncertainty::standardErrors);
    }

    /**
     * {@return A, dy × dx, in the data's units; [A_1 … A_P] for a system}
     *
     * @throws IllegalArgumentException if it does not fit in memory; {@link #leftVectors()} and its kin still do
     */
    public Matrix coefficients() {
        return new Matrix(model.denseCoefficients());
    }

    /** {@return the dy values of c; zeros if no intercept was fitted} */
    public double[] intercept() {
        return model.terms().intercept().row(0);
    }

    /** {@return the rank of the coefficients, which can be 0} */
    public int rank() {
        return model.figures().rank();
    }

    /**
     * {@return the number of directions that stand out from the noise} It exceeds the true rank with probability about
     * δ, whatever the estimator, the units and the noise's covariance. It is empty unless {@link Regression#withRankTest}
     * asked for it, and if there are too few rows to test.
     */
    public OptionalInt signalRank() {
        return Optionals.ofInt(model.part(Signal.class)
                .map(Signal::result)
                .map(SignalRank::rank)
                .orElse(null));
    }

    /** {@return the p-value of each direction that the rank test tried, in order, through the first that failed} */
    public double[] rankPValues() {
        return model.part(Signal.class).stream()
                .flatMap(signal -> signal.steps().stream())
                .mapToDouble(SignalRank.Step::pValue)
                .toArray();
    }

    /** {@return the loadings and scores of this fit's {@link #rank()} directions} */
    public Directions directions() {
        Directions known = directions;
        if (known == null) {
            known = new Directions(Loadings.of(model));
            directions = known;
        }
        return known;
    }

    /**
     * {@return the rank that {@code tlse} finds in the same data, or nothing if σ is unknown} In a regression, the true
     * rank is at least this with probability 1 − δ.
     */
    public OptionalInt certifiedRank() {
        return Optionals.ofInt(model.figures().certifiedRank());
    }

    /** {@return the threshold of {@code tlse} behind {@link #certifiedRank()}, if there is one} */
    public OptionalDouble certifiedThreshold() {
        return Optionals.ofDouble(model.figures().certifiedThreshold());
    }

    /** {@return the noise level σ, as given or estimated, or nothing if least squares leaves no residual} */
    public OptionalDouble sigma() {
        return Optionals.ofDouble(model.figures().sigma());
    }

    /** {@return the ξ up to which singular values were dropped, if the estimator has one} */
    public OptionalDouble threshold() {
        return Optionals.ofDouble(model.figures().threshold());
    }

    /** {@return the penalty μ that was used, if the estimator has one} */
    public OptionalDouble penalty() {
        return Optionals.ofDouble(model.figures().penalty());
    }

    /** {@return U in A = U diag(s) Vᵀ, dy × rank} Its columns are orthonormal, each with a positive largest entry. */
    public Matrix leftVectors() {
        return new Matrix(factors().u());
    }

    /** {@return s in A = U diag(s) Vᵀ: {@link #rank()} values, descending} */
    public double[] singularValues() {
        return factors().values().row(0);
    }

    /** {@return V in A = U diag(s) Vᵀ, dx × rank, with orthonormal columns} */
    public Matrix rightVectors() {
        return new Matrix(factors().v());
    }

    /** {@return the min(q, dy) singular values of least squares, descending, on the scale of the thresholds} */
    public double[] leastSquaresSpectrum() {
        return model.spectrum().values();
    }

    /**
     * {@return 1 − RSS/TSS for each target, on the rows that were fitted} TSS is about the mean, or about zero without an
     * intercept. A target with TSS = 0 gets 1.
     */
    public double[] rSquared() {
        return model.rSquared().row(0);
    }

    /**
     * {@return the paper's bound on the error, if it has one for this fit} It does for {@code tlse}, for {@code rlse}
     * where σ is known or estimated, and for {@code tnuclear} in a regression with the default penalty.
     */
    public Optional<ErrorBound> errorBound() {
        return FitBounds.of(model).map(ErrorBound::new);
    }

    /** {@return what a user should know before trusting this fit, a sentence or two each} */
    public List<String> warnings() {
        return model.warnings();
    }

    /**
     * Records more about this fit, such as the rows that were left out of its data, so that its model file says so too.
     *
     * @param warnings sentences to put before its own
     * @return a copy with them, which for a system is a {@link SystemFit}
     */
    public Fit withAddedWarnings(List<String> warnings) {
        return new Fit(modelWith(warnings));
    }

    /** {@return the names of the columns of A; for a system, {@code a}, …, then {@code a[t-1]}, … for further lags} */
    public List<String> features() {
        return model.schema().features();
    }

    /** {@return the names of the rows of A; for a system, its states} */
    public List<String> targets() {
        return model.schema().targets();
    }

    /**
     * Says which columns are indicators. A category A has one called "A=level" for each level but the first.
     *
     * @return for each category its levels, in order; empty if there are none
     */
    public Map<String, List<String>> levels() {
        return model.schema().categories().levels();
    }

    /** {@return n, the number of rows with a positive weight, or of transitions} */
    public long samples() {
        return model.figures().samples();
    }

    /** {@return q, the rank of the features once the intercept and the inputs are projected out} */
    public int featureRank() {
        return model.figures().featureRank();
    }

    /** {@return the estimator that was used} */
    public Estimator estimator() {
        return new Estimator(model.settings().recipe());
    }

    /** {@return δ, the probability with which a threshold or bound may fail} */
    public double delta() {
        return model.settings().delta();
    }

    /** {@return whether the columns were standardized; see {@link Regression#withStandardize} for the units then} */
    public boolean standardized() {
        return model.settings().standardize();
    }

    /** {@return the name of the backend that did the work} */
    public String backend() {
        return model.origin().backend();
    }

    Model model() {
        return model;
    }

    Model modelWith(List<String> warnings) {
        return model.withWarnings(
                Stream.concat(warnings.stream(), model.warnings().stream()).toList());
    }

    private HostSvd factors() {
        HostSvd known = factors;
        if (known == null) {
            known = model.svd();
            factors = known;
        }
        return known;
    }

    /** {@return the estimator, the rank and the sizes} */
    @Override
    public String toString() {
        return estimator().name() + " fit of rank " + rank() + " to " + samples() + " samples with "
                + model.schema().shape();
    }
}
