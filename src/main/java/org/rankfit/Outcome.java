package org.rankfit;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.rankfit.device.Backend;
import org.rankfit.internal.fit.Attempt;
import org.rankfit.internal.fit.Fitter;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Engine;

/**
 * What became of one data set in a batched call: its fit, or why it has none. Immutable.
 *
 * @param <F> the kind of fit
 */
public final class Outcome<F extends Fit> {
    private final Attempt<F> attempt;

    private Outcome(Attempt<F> attempt) {
        this.attempt = attempt;
    }

    static <F extends Fit> List<Outcome<F>> all(List<Attempt<Model>> models, Function<Model, F> kind) {
        return models.stream().map(model -> new Outcome<>(model.map(kind))).toList();
    }

    static <F extends Fit> List<Outcome<F>> ofSummaries(
            Backend backend, Settings settings, int lags, List<Summary> summaries, Function<Model, F> kind) {
        List<Attempt<Fitter.Data>> sets = summaries.stream()
                .map(summary -> Attempt.of(() -> summary.data(lags)))
                .toList();
        return all(new Fitter(Engine.of(backend), settings, sets.size()).fit(sets), kind);
    }

    /**
     * Returns the fit.
     *
     * @return what a call for this set alone would return
     * @throws IllegalArgumentException with the message of {@link #failure()}, if there is one
     */
    public F fit() {
        return attempt.get();
    }

    /** {@return why this set has no fit, or nothing if it has one} */
    public Optional<String> failure() {
        return attempt.succeeded() ? Optional.empty() : Optional.of(attempt.refusal());
    }

    /** {@return the fit's description, or the failure} */
    @Override
    public String toString() {
        return attempt.succeeded() ? fit().toString() : "failed: " + attempt.refusal();
    }
}
