package org.rankfit;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Watch;
import org.rankfit.internal.base.Watch.Observer;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.fit.Attempt;
import org.rankfit.internal.fit.CrossValidation;
import org.rankfit.internal.fit.Fitter;
import org.rankfit.internal.identify.Identifier;
import org.rankfit.internal.identify.Wishes;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.summary.Lags;
import org.rankfit.internal.summary.Recording;
import org.rankfit.internal.summary.TimeBlocks;

/**
 * Fits x<sub>t+1</sub> = A_1 x<sub>t</sub> + … + A_P x<sub>t−P+1</sub> + B_1 u<sub>t</sub> + … + B_Q u<sub>t−Q+1</sub> + D
 * u<sub>t+1</sub> + c + noise. A row of the data is an instant, and row t of the states and of the inputs is the same one.
 * These settings are immutable, and safe to share between threads.
 *
 * <p>The estimator works on [A_1 … A_P]. The inputs and c are projected out first and are never thresholded. For a plant
 * of unknown structure, start with {@link #withAutoLags()} or {@link #withAutoOrder()}. A fit throws {@link
 * IllegalArgumentException} as a {@link Regression} does, if no trajectory has more rows than lags, and if
 * the settings contradict each other.
 *
 * <p>The serialised form is for transport between JVMs with the same version of rankfit. It leaves out the progress
 * listener and the cancellation.
 */
public final class SystemIdentification implements Serializable {
    private static final long serialVersionUID = 1;

    static {
        FitAccess.install(new FitInsides());
    }

    /** What was chosen. */
    private final Settings settings;

    /** The structure of the model. */
    private final Wishes wishes;

    /** Null after deserialisation. */
    private final transient @Nullable Observer observer;

    private SystemIdentification(Settings settings, Wishes wishes, Observer observer) {
        this.observer = observer;
        this.settings = settings;
        this.wishes = wishes;
    }

    /**
     * Starts from the defaults: one lag, an estimated σ, δ = 0.05, an intercept, and no standardizing.
     *
     * @param estimator how to estimate [A_1 … A_P]
     * @return the settings
     */
    public static SystemIdentification using(Estimator estimator) {
        return new SystemIdentification(Settings.of(estimator.recipe()), Wishes.NONE, Observer.NONE);
    }

    /**
     * Sets how many past states the next one depends on.
     *
     * @param lags P, from 1 to 10,000
     * @return a changed copy
     * @throws IllegalArgumentException if it is out of range
     */
    public SystemIdentification withLags(int lags) {
        return new SystemIdentification(settings, wishes.withLags(Lags.requireInRange("lags", lags)), observer());
    }

    /**
     * Sets how many past inputs the next state depends on. An input that takes k steps to show needs Q ≥ k.
     *
     * @param lags Q, from 1 to 10,000
     * @return a changed copy
     * @throws IllegalArgumentException if it is out of range
     */
    public SystemIdentification withInputLags(int lags) {
        return new SystemIdentification(
                settings, wishes.withInputLags(Lags.requireInRange("input lags", lags)), observer());
    }

    /**
     * Chooses whether an input acts on the state of its own instant, through D. By default it does not, but {@link
     * #withAutoLags()} and hidden states let the data decide.
     *
     * @param feedthrough true to fit D, false to fix it at zero
     * @return a changed copy
     */
    public SystemIdentification withFeedthrough(boolean feedthrough) {
        return new SystemIdentification(settings, wishes.withFeedthrough(feedthrough), observer());
    }

    /**
     * Lets the data choose P, Q and the feedthrough, in one pass. A prior on the coefficients decays with the lag, ignores
     * the columns' units, and is tuned by its evidence. With plain {@link Estimator#shrinkage()} and no given σ, the fit is
     * its posterior mean. Any other estimator is run at the lags that were chosen.
     *
     * @return a changed copy
     */
    public SystemIdentification withAutoLags() {
        return new SystemIdentification(settings, wishes.withLags(Wishes.AUTO), observer());
    }

    /**
     * Asks for a model with hidden states, and lets the data choose how many: one for each singular value of the map from
     * the past to the future that stands out from the noise. The estimator must be plain {@link Estimator#shrinkage()}.
     *
     * @return a changed copy
     * @see SystemFit#stateSpace()
     */
    public SystemIdentification withAutoOrder() {
        return new SystemIdentification(settings, wishes.withOrder(Wishes.AUTO), observer());
    }

    /**
     * As {@link #withAutoOrder()}, with a given number of hidden states. If the data show fewer, the fit warns.
     *
     * @param order at least 0
     * @return a changed copy
     * @throws IllegalArgumentException if it is negative
     */
    public SystemIdentification withOrder(int order) {
        return new SystemIdentification(settings, wishes.withOrder(Checks.atLeast("order", order, 0)), observer());
    }

    /**
     * Sets how far back {@link #withAutoLags()} and hidden states look. By default that is 40 instants, or fewer for short
     * records and for more than 6 states and inputs. Summaries that are built apart merge only if they look equally far.
     *
     * @param lags from 1 to 10,000; the work grows with its cube
     * @return a changed copy
     * @throws IllegalArgumentException if it is out of range
     */
    public SystemIdentification withMaxLags(int lags) {
        return new SystemIdentification(
                settings, wishes.withMaxLags(Lags.requireInRange("max lags", lags)), observer());
    }

    /**
     * Says whether the plant is known to be stable. If so, the spectral radius of the fit is below 1: unstable poles of the
     * estimate are mirrored into the unit circle, with a warning, and the inputs are fitted again.
     *
     * @param stable true to guarantee a stable model
     * @return a changed copy
     */
    public SystemIdentification withStable(boolean stable) {
        return new SystemIdentification(settings, wishes.withStable(stable), observer());
    }

    @Nullable
    Lags summarisedLags() {
        return wishes.summarised();
    }

    /**
     * As {@link Regression#withSigma}.
     *
     * @param sigma the standard deviation of the noise in each state, finite and at least 0
     * @return a changed copy
     */
    public SystemIdentification withSigma(double sigma) {
        return new SystemIdentification(settings.withSigma(sigma), wishes, observer());
    }

    /**
     * As {@link Regression#withDelta}.
     *
     * @param delta δ, between 0 and 1
     * @return a changed copy
     */
    public SystemIdentification withDelta(double delta) {
        return new SystemIdentification(settings.withDelta(delta), wishes, observer());
    }

    /**
     * Chooses whether to fit c.
     *
     * @param intercept false to fix it at zero
     * @return a changed copy
     */
    public SystemIdentification withIntercept(boolean intercept) {
        return new SystemIdentification(settings.withIntercept(intercept), wishes, observer());
    }

    /**
     * As {@link Regression#withStandardize}, with the past states as features and the next state as targets.
     *
     * @param standardize true to standardize
     * @return a changed copy
     */
    public SystemIdentification withStandardize(boolean standardize) {
        return new SystemIdentification(settings.withStandardize(standardize), wishes, observer());
    }

    /**
     * See {@link Regression#withRankTest}. For a system the test is approximate, and not meant for unit roots.
     *
     * @param rankTest true to get {@link Fit#signalRank()}
     * @return a changed copy
     */
    public SystemIdentification withRankTest(boolean rankTest) {
        return new SystemIdentification(settings.withRankTest(rankTest), wishes, observer());
    }

    /**
     * See {@link Regression#withDirections}.
     *
     * @param directions true to have the directions follow the variance of data of any size
     * @return a changed copy
     */
    public SystemIdentification withDirections(boolean directions) {
        return new SystemIdentification(settings.withDirections(directions), wishes, observer());
    }

    /**
     * As {@link Regression#withProgress}.
     *
     * @param listener told how many thousandths of a call's work are done, from 0 at its start to 1000 at its end
     * @return a changed copy
     */
    public SystemIdentification withProgress(ProgressListener listener) {
        return new SystemIdentification(settings, wishes, observer().withProgress(listener::onProgress));
    }

    /**
     * As {@link Regression#withCancellation}.
     *
     * @param cancelled asked very often, on the thread of the call
     * @return a changed copy
     */
    public SystemIdentification withCancellation(BooleanSupplier cancelled) {
        return new SystemIdentification(settings, wishes, observer().withCancellation(cancelled));
    }

    /**
     * Fits one trajectory without inputs. The states are named x1, x2, …
     *
     * @param backend where the work is done
     * @param states T × d
     * @return the fit
     */
    public SystemFit fit(Backend backend, Matrix states) {
        return fit(backend, List.of(states), List.of());
    }

    /**
     * Fits one trajectory with inputs, which are named u1, u2, …
     *
     * @param backend where the work is done
     * @param states T × d
     * @param inputs T × du, or (T − 1) × du, as the last input acts on nothing
     * @return the fit
     */
    public SystemFit fit(Backend backend, Matrix states, Matrix inputs) {
        return fit(backend, List.of(states), List.of(inputs));
    }

    /**
     * Fits one system to several trajectories. No transition leads from one to the next.
     *
     * @param backend where the work is done
     * @param states each trajectory's states
     * @param inputs each trajectory's inputs, or an empty list
     * @return the fit
     */
    public SystemFit fit(Backend backend, List<Matrix> states, List<Matrix> inputs) {
        Trajectories trajectories = new Trajectories(states, inputs);
        return observer()
                .watch(() -> fit(
                        backend,
                        Watch.part(0.5, () -> summarise(backend, trajectories, 1))
                                .get(0)));
    }

    /**
     * Fits summarised transitions.
     *
     * @param backend where the work is done
     * @param summary from {@link #trajectoryBuilder}, with the lags of these settings
     * @return the fit
     */
    public SystemFit fit(Backend backend, Summary summary) {
        return fitAll(backend, List.of(summary)).get(0).fit();
    }

    /**
     * Fits many systems in batches. They may differ in shape, and a bad one fails alone.
     *
     * @param backend where the work is done
     * @param summaries one for each system, with the lags of these settings
     * @return an outcome for each, in order
     */
    public List<Outcome<SystemFit>> fitAll(Backend backend, List<Summary> summaries) {
        Identifier.requireCompatible(settings, wishes);
        List<Attempt<Identifier.Data>> sets = summaries.stream()
                .map(summary -> Attempt.of(() -> summary.data(wishes)))
                .toList();
        Engine engine = Fitter.choose(
                DeviceAccess.engine(backend), sets, set -> set.summary().effort());
        return observer()
                .watch(() -> Outcome.all(engine, new Identifier(engine, settings, wishes).fit(sets), SystemFit::new));
    }

    /**
     * Starts a summary with the lags of these settings. It depends on none of the other settings.
     *
     * @param backend where the work is done; it must stay open while the builder is in use
     * @param states the names of the d ≥ 1 states
     * @param inputs the names of the inputs, or an empty list
     * @return a builder with no transitions
     * @throws IllegalArgumentException if there are no states
     */
    public TrajectoryBuilder trajectoryBuilder(Backend backend, List<String> states, List<String> inputs) {
        Identifier.requireCompatible(settings, wishes);
        wishes.requireInputs(inputs.size());
        return new TrajectoryBuilder(
                backend, new Recording(DeviceAccess.engine(backend), states, inputs, wishes.summarised()));
    }

    /**
     * Validates every estimator forward in time, on consecutive blocks with equally many transitions.
     *
     * @param backend where the work is done
     * @param states each trajectory's states, the earliest first
     * @param inputs each trajectory's inputs, or an empty list
     * @param folds the number of blocks, from 2 to 1000, and at most that of the transitions
     * @return see {@link #compare(Backend, List)}
     * @throws IllegalArgumentException if the data or the number of folds is refused
     */
    public Comparison compare(Backend backend, List<Matrix> states, List<Matrix> inputs, int folds) {
        Trajectories trajectories = new Trajectories(states, inputs);
        CrossValidation.requireFolds(folds, trajectories.transitions(wishes.comparable()));
        return observer().watch(() -> compare(backend, Watch.part(0.2, () -> summarise(backend, trajectories, folds))));
    }

    /**
     * Validates every estimator under these settings forward in time: each block but the first is predicted, one step
     * ahead, from a fit to the blocks before it. The estimator of these settings keeps the rank or penalty that it was
     * given.
     *
     * @param backend where the work is done
     * @param folds from 2 to 1000 summaries in the order of time, none empty, as {@link TrajectoryBuilder#cut()} gives
     * @return each estimator's error and rank
     * @throws IllegalArgumentException if the folds are not as described
     */
    public Comparison compare(Backend backend, List<Summary> folds) {
        int lags = wishes.comparable().states();
        folds.forEach(fold -> wishes.requireSuitable(fold.schema()));
        return observer().watch(() -> Comparison.of(backend, settings, lags, folds));
    }

    private List<Summary> summarise(Backend backend, Trajectories data, int blocks) {
        Lags lags = Objects.requireNonNullElse(wishes.summarised(), Lags.all(1));
        try (TrajectoryBuilder builder = trajectoryBuilder(backend, data.stateNames(), data.inputNames())) {
            TimeBlocks<Summary> cuts = new TimeBlocks<>(lags.history(), blocks, data.transitions(lags), builder::cut);
            for (int k = 0; k < data.count(); k++) {
                Dense states = data.states(k);
                for (int t = 0; t < data.instants(k, lags.feedthrough()); t++) {
                    builder.add(states.row(t), data.input(k, t));
                    cuts.add();
                    Watch.reach(cuts.share());
                }
                builder.endTrajectory();
                cuts.endTrajectory();
            }
            return cuts.finish();
        }
    }

    private Observer observer() {
        return observer == null ? Observer.NONE : observer;
    }
}
