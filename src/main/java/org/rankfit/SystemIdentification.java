package org.rankfit;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.fit.CrossValidation;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.summary.Accumulator;
import org.rankfit.internal.summary.Lags;
import org.rankfit.internal.summary.Schema;

/**
 * Fits x<sub>t+1</sub> = A_1 x<sub>t</sub> + … + A_P x<sub>t−P+1</sub> + B u<sub>t</sub> + c + noise. A row of the data
 * is an instant, and row t of the states and of the inputs is the same one. These settings are immutable, and safe to
 * share between threads.
 *
 * <p>The estimator works on [A_1 … A_P]. B and c are projected out first and are never thresholded. A fit throws {@link
 * IllegalArgumentException} as a {@link Regression} does, and if no trajectory has more than P rows.
 */
public final class SystemIdentification implements Serializable {
    private static final long serialVersionUID = 1;

    /** What was chosen. */
    private final Settings settings;

    /** The terms of the model. */
    private final Lags lags;

    private SystemIdentification(Settings settings, Lags lags) {
        this.settings = settings;
        this.lags = lags;
    }

    /**
     * Starts from the defaults: one lag, an estimated σ, δ = 0.05, an intercept, and no standardizing.
     *
     * @param estimator how to estimate [A_1 … A_P]
     * @return the settings
     */
    public static SystemIdentification using(Estimator estimator) {
        return new SystemIdentification(Settings.of(estimator.recipe()), Lags.ONE);
    }

    /**
     * Sets how many past states the next one depends on.
     *
     * @param lags P, from 1 to 10,000
     * @return a changed copy
     * @throws IllegalArgumentException if it is out of range
     */
    public SystemIdentification withLags(int lags) {
        return new SystemIdentification(settings, new Lags(lags, this.lags.inputs(), this.lags.feedthrough()));
    }

    /**
     * Sets how many past inputs the next state depends on. An input that takes k steps to show needs Q ≥ k.
     *
     * @param lags Q, from 1 to 10,000
     * @return a changed copy
     * @throws IllegalArgumentException if it is out of range
     */
    public SystemIdentification withInputLags(int lags) {
        return new SystemIdentification(settings, new Lags(this.lags.states(), lags, this.lags.feedthrough()));
    }

    /**
     * Chooses whether an input acts on the state of its own instant, through D.
     *
     * @param feedthrough true to fit D, false to fix it at zero
     * @return a changed copy
     */
    public SystemIdentification withFeedthrough(boolean feedthrough) {
        return new SystemIdentification(settings, new Lags(lags.states(), lags.inputs(), feedthrough));
    }

    /**
     * {@return how many instants come before the one that a transition predicts: the larger of P and Q} A trajectory that
     * is summarised in pieces needs this many of overlap.
     */
    public OptionalInt history() {
        return OptionalInt.of(lags.history());
    }

    /**
     * As {@link Regression#withSigma}.
     *
     * @param sigma the standard deviation of the noise in each state, finite and at least 0
     * @return a changed copy
     */
    public SystemIdentification withSigma(double sigma) {
        return new SystemIdentification(settings.withSigma(sigma), lags);
    }

    /**
     * As {@link Regression#withDelta}.
     *
     * @param delta δ, between 0 and 1
     * @return a changed copy
     */
    public SystemIdentification withDelta(double delta) {
        return new SystemIdentification(settings.withDelta(delta), lags);
    }

    /**
     * Chooses whether to fit c.
     *
     * @param intercept false to fix it at zero
     * @return a changed copy
     */
    public SystemIdentification withIntercept(boolean intercept) {
        return new SystemIdentification(settings.withIntercept(intercept), lags);
    }

    /**
     * As {@link Regression#withStandardize}, with the past states as features and the next state as targets.
     *
     * @param standardize true to standardize
     * @return a changed copy
     */
    public SystemIdentification withStandardize(boolean standardize) {
        return new SystemIdentification(settings.withStandardize(standardize), lags);
    }

    /**
     * See {@link Regression#withRankTest}. For a system the test is approximate, and not meant for unit roots.
     *
     * @param rankTest true to get {@link Fit#signalRank()}
     * @return a changed copy
     */
    public SystemIdentification withRankTest(boolean rankTest) {
        return new SystemIdentification(settings.withRankTest(rankTest), lags);
    }

    /**
     * See {@link Regression#withDirections}.
     *
     * @param directions true to have the directions follow the variance of data of any size
     * @return a changed copy
     */
    public SystemIdentification withDirections(boolean directions) {
        return new SystemIdentification(settings.withDirections(directions), lags);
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
        return fit(
                backend, summarise(backend, new Trajectories(states, inputs), 1).get(0));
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
        return Outcome.ofSummaries(backend, settings, lags.states(), summaries, SystemFit::new);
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
        if (inputs.isEmpty() && (lags.inputs() > 1 || lags.feedthrough())) {
            throw new IllegalArgumentException("`withInputLags` and `withFeedthrough` need inputs, but there are none");
        }
        return new TrajectoryBuilder(new Accumulator(Engine.of(backend), Schema.system(states, inputs, lags)));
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
        CrossValidation.requireFolds(folds, trajectories.transitions(lags));
        return compare(backend, summarise(backend, trajectories, folds));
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
        return Comparison.of(backend, settings, lags.states(), folds);
    }

    private List<Summary> summarise(Backend backend, Trajectories data, int blocks) {
        long total = data.transitions(lags);
        long added = 0;
        List<Summary> summaries = new ArrayList<>();
        try (TrajectoryBuilder builder = trajectoryBuilder(backend, data.stateNames(), data.inputNames())) {
            for (int k = 0; k < data.count(); k++) {
                Dense states = data.states(k);
                for (int t = 0; t < data.instants(k, lags.feedthrough()); t++) {
                    builder.add(states.row(t), data.input(k, t));
                    if (t >= lags.history() && ++added < total && added == total * (summaries.size() + 1) / blocks) {
                        summaries.add(builder.cut());
                    }
                }
                builder.endTrajectory();
            }
            summaries.add(builder.cut());
        }
        return summaries;
    }
}
