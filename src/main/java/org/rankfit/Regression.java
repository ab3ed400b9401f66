package org.rankfit;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.device.Backend;
import org.rankfit.device.DeviceBatch;
import org.rankfit.device.HostBatch;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Watch;
import org.rankfit.internal.base.Watch.Observer;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.fit.Attempt;
import org.rankfit.internal.fit.CrossValidation;
import org.rankfit.internal.fit.Fitter;
import org.rankfit.internal.fit.Resident;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Effort;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.summary.Rows;

/**
 * Fits y = A x + c + noise, where A is dy × dx and a row of the data is a sample. These settings are immutable, and safe
 * to share between threads.
 *
 * <p>The intercept c is projected out first and is never thresholded. Collinear features get the coefficients of
 * minimum norm, constant ones get zero, and {@link Fit#warnings()} names both.
 *
 * <p>A fit throws {@link IllegalArgumentException} if there are no rows, shapes disagree, a value is not finite, the
 * estimator's rank exceeds min(dx, dy), or it needs σ and there are too few rows to estimate that.
 *
 * <p>The serialised form is for transport between JVMs with the same version of rankfit. It leaves out the progress
 * listener and the cancellation.
 */
public final class Regression implements Serializable {
    private static final long serialVersionUID = 1;

    /** What was chosen. */
    private final Settings settings;

    /** Null after deserialisation. */
    private final transient @Nullable Observer observer;

    private Regression(Settings settings, Observer observer) {
        this.observer = observer;
        this.settings = settings;
    }

    /**
     * Starts from the defaults: an estimated σ, δ = 0.05, an intercept, and no standardizing.
     *
     * @param estimator how to estimate A
     * @return the settings
     */
    public static Regression using(Estimator estimator) {
        return new Regression(Settings.of(estimator.recipe()), Observer.NONE);
    }

    /**
     * Gives the noise level. Without it, σ² = RSS/(dy ν), where ν is n less the rank of the features and the intercept.
     *
     * @param sigma the standard deviation of the noise in each target, finite and at least 0
     * @return a changed copy
     * @throws IllegalArgumentException if it is out of range
     */
    public Regression withSigma(double sigma) {
        return new Regression(settings.withSigma(sigma), observer());
    }

    /**
     * Sets the probability with which a threshold or bound may fail.
     *
     * @param delta δ, between 0 and 1
     * @return a changed copy
     * @throws IllegalArgumentException if it is out of range
     */
    public Regression withDelta(double delta) {
        return new Regression(settings.withDelta(delta), observer());
    }

    /**
     * Chooses whether to fit c.
     *
     * @param intercept false to fix it at zero
     * @return a changed copy
     */
    public Regression withIntercept(boolean intercept) {
        return new Regression(settings.withIntercept(intercept), observer());
    }

    /**
     * Makes the fit independent of the columns' units. Each feature and target is divided by its standard deviation, or
     * without an intercept by its root mean square. If σ is given, the targets are left as they are, since σ is in
     * their units.
     *
     * <p>Coefficients, intercept, factors and predictions are in the original units. An estimated σ, thresholds,
     * penalties, the least-squares spectrum and the error bound are in the standardized ones.
     *
     * @param standardize true to standardize
     * @return a changed copy
     */
    public Regression withStandardize(boolean standardize) {
        return new Regression(settings.withStandardize(standardize), observer());
    }

    /**
     * Chooses whether to test how many directions stand out from the noise, at the level δ. The test takes any units and
     * any covariance of the noise, and needs independent rows with one law of noise.
     *
     * @param rankTest true to get {@link Fit#signalRank()}
     * @return a changed copy
     */
    public Regression withRankTest(boolean rankTest) {
        return new Regression(settings.withRankTest(rankTest), observer());
    }

    /**
     * Chooses whether {@link Fit#directions()} follow the variance of the data. With the rank test they do so anyway,
     * unless the data is large enough for that to slow the fit.
     *
     * @param directions true to have that for data of any size
     * @return a changed copy
     */
    public Regression withDirections(boolean directions) {
        return new Regression(settings.withDirections(directions), observer());
    }

    /**
     * Reports the progress of {@code fit}, {@code fitAll} and {@code compare}. The shares of their stages are estimates.
     *
     * @param listener told how many thousandths of a call's work are done, from 0 at its start to 1000 at its end
     * @return a changed copy
     */
    public Regression withProgress(ProgressListener listener) {
        return new Regression(settings, observer().withProgress(listener::onProgress));
    }

    /**
     * Lets another thread stop {@code fit}, {@code fitAll} or {@code compare}, which then throws {@link
     * java.util.concurrent.CancellationException}. Interrupting the thread of the call does the same, and the interrupt
     * stays set. A matrix operation that has begun runs to its end first.
     *
     * @param cancelled asked very often, on the thread of the call
     * @return a changed copy
     */
    public Regression withCancellation(BooleanSupplier cancelled) {
        return new Regression(settings, observer().withCancellation(cancelled));
    }

    /**
     * Fits one data set. Its columns are named x1, x2, … and y1, y2, …; a {@link Summary} can carry other names.
     *
     * @param backend where the work is done
     * @param x the features, n × dx
     * @param y the targets, n × dy
     * @return the fit
     */
    public Fit fit(Backend backend, Matrix x, Matrix y) {
        return fitAll(backend, List.of(x), List.of(y)).get(0).fit();
    }

    /**
     * Fits weighted rows. A row with weight w is taken to have noise of variance σ²/w; one with weight 0 is left out.
     *
     * @param backend where the work is done
     * @param x the features, n × dx
     * @param y the targets, n × dy
     * @param weights n values, finite and at least 0
     * @return the fit
     */
    public Fit fit(Backend backend, Matrix x, Matrix y, double[] weights) {
        return observer()
                .watch(() -> fit(backend, Watch.part(0.5, () -> {
                    try (Summary.Builder builder = Summary.builder(backend, x.columns(), y.columns())) {
                        return builder.add(x, y, weights).build();
                    }
                })));
    }

    /**
     * Fits summarised rows.
     *
     * @param backend where the work is done
     * @param summary that of a regression
     * @return the fit
     */
    public Fit fit(Backend backend, Summary summary) {
        return fitAll(backend, List.of(summary)).get(0).fit();
    }

    /**
     * Fits many data sets in batches. They may differ in shape, and a bad one fails alone.
     *
     * @param backend where the work is done
     * @param xs each set's features
     * @param ys each set's targets
     * @return an outcome for each set, in order
     * @throws IllegalArgumentException if the lists differ in length
     */
    public List<Outcome<Fit>> fitAll(Backend backend, List<Matrix> xs, List<Matrix> ys) {
        if (xs.size() != ys.size()) {
            throw new IllegalArgumentException(
                    "ys must have " + xs.size() + " matrices to match xs, but has " + ys.size());
        }
        List<Attempt<Rows>> sets = IntStream.range(0, xs.size())
                .mapToObj(i ->
                        Attempt.of(() -> Rows.of(xs.get(i).dense(), ys.get(i).dense())))
                .toList();
        return fitRows(backend, sets);
    }

    /**
     * Fits data sets of one shape, such as those of {@link HostBatch#ofRowMajor flat arrays}. A bad one fails alone.
     *
     * @param backend where the work is done
     * @param x each set's features, n × dx
     * @param y each set's targets, n × dy
     * @return an outcome for each set, in order
     * @throws IllegalArgumentException if the batches differ in their items or rows
     */
    public List<Outcome<Fit>> fitAll(Backend backend, HostBatch x, HostBatch y) {
        requireAlike(x.items(), x.rows(), y.items(), y.rows());
        List<Dense> xs = DeviceAccess.get().matrices(x);
        List<Dense> ys = DeviceAccess.get().matrices(y);
        return fitRows(
                backend,
                IntStream.range(0, x.items())
                        .mapToObj(i -> Attempt.of(() -> Rows.of(xs.get(i), ys.get(i))))
                        .toList());
    }

    /**
     * Fits data sets that are on a device, where they are summarised. No row comes back to the host.
     *
     * @param x each set's features, n × dx
     * @param y each set's targets, n × dy, in the same scope
     * @return an outcome for each set, in order; that of a failed item is a failure
     * @throws IllegalArgumentException if the batches differ in their scopes, items or rows
     */
    public List<Outcome<Fit>> fitAll(DeviceBatch x, DeviceBatch y) {
        requireAlike(x.items(), x.rows(), y.items(), y.rows());
        DeviceAccess access = DeviceAccess.get();
        List<Attempt<Fitter.Data>> sets = Resident.summaries(access.unwrap(x, x), access.unwrap(y, x));
        return fitSummaries(access.engineOf(x), sets);
    }

    /**
     * Fits data sets that are on a device, and leaves the results there. They equal those of {@link #fitAll(DeviceBatch,
     * DeviceBatch)} to rounding, but have no warnings or other figures.
     *
     * <p>Only a few flags for each item reach the host. The exceptions send their summaries there: a batch with collinear
     * or constant columns or with fewer rows than features or targets, and an estimator with an automatic rank.
     *
     * @param x each set's features, n × dx
     * @param y each set's targets, n × dy, in the same scope
     * @return the coefficients, intercepts and ranks, in that scope
     * @throws IllegalArgumentException if the batches differ in their scopes, items or rows, or are too small for the
     *     estimator's rank or to estimate a σ that it needs
     */
    public DeviceFits fitAllOnDevice(DeviceBatch x, DeviceBatch y) {
        requireAlike(x.items(), x.rows(), y.items(), y.rows());
        DeviceAccess access = DeviceAccess.get();
        Resident.Fitted fitted = Resident.fit(access.engineOf(x), settings, access.unwrap(x, x), access.unwrap(y, x));
        return new DeviceFits(
                access.wrap(fitted.coefficients(), x, y),
                access.wrap(fitted.intercept(), x, y),
                access.wrap(fitted.rank(), x, y));
    }

    /**
     * Fits many summaries in batches. They may differ in shape, and a bad one fails alone.
     *
     * @param backend where the work is done
     * @param summaries those of regressions
     * @return an outcome for each, in order
     */
    public List<Outcome<Fit>> fitAll(Backend backend, List<Summary> summaries) {
        List<Attempt<Fitter.Data>> sets = summaries.stream()
                .map(summary -> Attempt.of(() -> summary.data(0)))
                .toList();
        return fitSummaries(Fitter.choose(DeviceAccess.engine(backend), sets, Fitter.Data::effort), sets);
    }

    /**
     * Cross-validates every estimator. Row i belongs to fold i mod {@code folds}.
     *
     * @param backend where the work is done
     * @param x the features, n × dx
     * @param y the targets, n × dy
     * @param folds from 2 to min(n, 1000)
     * @return see {@link #compare(Backend, List)}
     * @throws IllegalArgumentException if the data or the number of folds is refused
     */
    public Comparison compare(Backend backend, Matrix x, Matrix y, int folds) {
        Checks.sameRows(x.dense(), y.dense());
        Checks.finite("x", x.dense());
        Checks.finite("y", y.dense());
        CrossValidation.requireFolds(folds, x.rows());
        return observer().watch(() -> compare(backend, Watch.part(0.2, () -> summarise(backend, x, y, folds))));
    }

    /**
     * Cross-validates every estimator under these settings: each fold is predicted from a fit to all others. The
     * estimator of these settings keeps the rank or penalty that it was given.
     *
     * @param backend where the work is done
     * @param folds from 2 to 1000 summaries with the same columns, none empty
     * @return each estimator's error and rank
     * @throws IllegalArgumentException if the folds are not as described
     */
    public Comparison compare(Backend backend, List<Summary> folds) {
        return observer().watch(() -> Comparison.of(backend, settings, 0, folds));
    }

    private static List<Summary> summarise(Backend backend, Matrix x, Matrix y, int folds) {
        List<Summary> summaries = new ArrayList<>();
        for (int fold = 0; fold < folds; fold++) {
            Watch.reach((double) fold / folds);
            try (Summary.Builder builder = Summary.builder(backend, x.columns(), y.columns())) {
                for (int i = fold; i < x.rows(); i += folds) {
                    builder.add(x.dense().row(i), y.dense().row(i));
                }
                summaries.add(builder.build());
            }
        }
        return summaries;
    }

    private Observer observer() {
        return observer == null ? Observer.NONE : observer;
    }

    private List<Outcome<Fit>> fitRows(Backend backend, List<Attempt<Rows>> sets) {
        Engine engine = Fitter.choose(
                DeviceAccess.engine(backend),
                sets,
                rows -> Effort.ofFit(
                        rows.count(),
                        rows.regressors().columns(),
                        rows.targets().columns()));
        return observer()
                .watch(() -> Outcome.all(engine, new Fitter(engine, settings, sets.size()).fitRows(sets), Fit::new));
    }

    private List<Outcome<Fit>> fitSummaries(Engine engine, List<Attempt<Fitter.Data>> sets) {
        return observer()
                .watch(() -> Outcome.all(engine, new Fitter(engine, settings, sets.size()).fit(sets), Fit::new));
    }

    private static void requireAlike(int xItems, int xRows, int yItems, int yRows) {
        if (xItems != yItems || xRows != yRows) {
            throw new IllegalArgumentException("y must have " + xItems + " items of " + xRows
                    + " rows to match x, but has " + yItems + " of " + yRows);
        }
    }
}
