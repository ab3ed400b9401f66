package org.rankfit;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.rankfit.internal.base.Slowdowns;
import org.rankfit.internal.fit.Attempt;
import org.rankfit.internal.model.Model;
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

    static <F extends Fit> List<Outcome<F>> all(Engine engine, List<Attempt<Model>> models, Function<Model, F> kind) {
        List<String> slowdowns = engine.forSmallJob().slowdowns(1);
        Function<Model, Model> warned =
                model -> slowdowns.isEmpty() ? model : model.withWarnings(Slowdowns.after(model.warnings(), slowdowns));
        return models.stream()
                .map(model -> new Outcome<>(model.map(warned.andThen(kind))))
                .toList();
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
