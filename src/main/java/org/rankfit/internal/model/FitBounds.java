package org.rankfit.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.estimate.Guarantee;
import org.rankfit.internal.estimate.Recipe;

/** The paper's upper bounds on ‖Â − A‖²_F, in terms of what a fit can see. */
public final class FitBounds {
    private FitBounds() {}

    /** The error is at most {@code value} with this probability, if the assumptions hold. */
    public record Statement(double value, double probability, List<String> assumptions) {}

    public static Optional<Statement> of(Model model) {
        Recipe recipe = model.settings().recipe();
        Guarantee guarantee = recipe.method().guarantee(recipe, model.schema().isSystem());
        if (guarantee == null) {
            return Optional.empty();
        }
        Double stored = model.figures().errorBound();
        Double value = stored != null ? stored : afterThreshold(model);
        double probability = 1 - guarantee.events() * model.settings().delta();
        return value == null || !Double.isFinite(value) || probability <= 0
                ? Optional.empty()
                : Optional.of(new Statement(value, probability, assumptions(model, guarantee)));
    }

    /** 18 min_k (4kξ² + Σ_{i>k} s_i(A)²), with s_i(A) ≤ s_i(Ā) + ‖Z‖₂ by Weyl, and ‖Z‖₂ ≤ half the tlse threshold. */
    private static @Nullable Double afterThreshold(Model model) {
        Double threshold = model.figures().threshold();
        Double certified = model.figures().certifiedThreshold();
        if (threshold == null || certified == null) {
            return null;
        }
        double[] spectrum = model.spectrum().values();
        double least = Double.POSITIVE_INFINITY;
        double tail = 0;
        for (int k = spectrum.length; k >= 1; k--) {
            least = Math.min(least, 4 * threshold * threshold * k + tail);
            tail += Math.pow(spectrum[k - 1] + certified / 2, 2);
        }
        return 18 * least;
    }

    private static List<String> assumptions(Model model, Guarantee guarantee) {
        Settings settings = model.settings();
        List<String> assumptions = new ArrayList<>();
        assumptions.add("The model is linear, and its noise is Gaussian with level sigma, independent across rows"
                + " and targets.");
        assumptions.add(
                model.schema().isSystem()
                        ? "The system is stable, and its threshold is at least twice the least-squares error in"
                                + " operator norm. In simulation it is not, so this bound is a guide and no guarantee."
                        : "The noise does not depend on the features.");
        if (settings.sigma() == null) {
            assumptions.add("The estimated sigma is the true one.");
        }
        assumptions.addAll(guarantee.assumptions());
        if (model.figures().featureRank() < model.schema().dx()) {
            assumptions.add("A is zero on the directions in which the features do not vary.");
        }
        if (settings.standardize()) {
            assumptions.add("The error is measured in standardized units.");
        }
        return List.copyOf(assumptions);
    }
}
