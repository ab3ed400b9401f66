package org.rankfit.internal.identify;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Watch;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.dynamics.Replay;
import org.rankfit.internal.dynamics.Whiteness;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.fit.Attempt;
import org.rankfit.internal.fit.Fitter;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Excerpt;

/** Fits systems as wished: with given lags in batches, and otherwise one at a time. Then it checks their dynamics. */
public final class Identifier {
    /** Fewer transitions say nothing about lags. */
    private static final int LEAST_ROWS = 4;

    private final Engine engine;
    private final Settings settings;
    private final Wishes wishes;

    /** A summarised system. */
    public record Data(Fitter.Data summary, Excerpt excerpt) {}

    public Identifier(Engine engine, Settings settings, Wishes wishes) {
        this.engine = engine;
        this.settings = settings;
        this.wishes = wishes;
    }

    /** Refuses settings that hidden states cannot follow. */
    public static void requireCompatible(Settings settings, Wishes wishes) {
        if (wishes.order() != null && !usesThePrior(settings)) {
            throw new IllegalArgumentException("`withOrder` has its own estimator and finds the noise itself: use"
                    + " `Estimator.shrinkage()`, and leave out `rank` and `withSigma`");
        }
    }

    /** Whether the prior that chooses the lags gives the coefficients too. */
    static boolean usesThePrior(Settings settings) {
        return settings.recipe().equals(Recipe.of(Catalogue.SHRINKAGE)) && settings.sigma() == null;
    }

    public List<Attempt<Model>> fit(List<Attempt<Data>> sets) {
        List<Attempt<Fitter.Data>> summaries =
                sets.stream().map(set -> set.map(Data::summary)).toList();
        List<Attempt<Model>> models = wishes.isAutomatic()
                ? IntStream.range(0, sets.size())
                        .mapToObj(i -> Watch.part(
                                1.0 / (sets.size() - i), () -> summaries.get(i).map(this::chooseStructure)))
                        .toList()
                : new Fitter(engine, settings, sets.size()).fit(summaries);
        return IntStream.range(0, sets.size())
                .mapToObj(i ->
                        models.get(i).map(model -> finish(model, sets.get(i).get())))
                .toList();
    }

    private Model chooseStructure(Fitter.Data summary) {
        long rows = summary.moments().count();
        if (rows < LEAST_ROWS) {
            throw new IllegalArgumentException("choosing lags or an order needs at least " + LEAST_ROWS
                    + " transitions, but there " + (rows == 1 ? "is " : "are ") + rows + " with "
                    + Words.count(summary.schema().lags(), "lag")
                    + ". A row is an instant; is the series transposed, or is `withMaxLags` too large?");
        }
        try (Workspace device = open(summary)) {
            return new Structure(engine, device, settings, wishes, window(summary)).fit();
        }
    }

    private Model finish(Model estimate, Data data) {
        Model model = stableIfWished(wishes, estimate, () -> {
            try (Workspace device = open(data.summary)) {
                return new LagModels(engine, device, window(data.summary)).stabilised(estimate, null);
            }
        });
        List<String> warnings = new ArrayList<>(model.warnings());
        if (model.spectralRadius() >= 1) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The estimated system is not stable: its spectral radius is %.6g, so forecasts do not settle, and"
                            + " the thresholds' theory does not apply. If the series has a trend, fit its differences."
                            + " If the plant is known to be stable, use `withStable`.",
                    model.spectralRadius()));
        }
        Whiteness whiteness = Replay.whitenessOfFit(model, data.excerpt);
        if (whiteness != null && whiteness.isClearlyCorrelated()) {
            warnings.add("The residuals are not white: " + whiteness.finding() + ". " + cure());
        }
        return model.withWarnings(warnings);
    }

    private String cure() {
        Integer order = wishes.order();
        if (!wishes.isAutomatic()) {
            return "So the model misses a delay or a state that is not measured, and its gains and poles may be far"
                    + " off: try `withAutoLags`.";
        }
        if (order != null && order != Wishes.AUTO) {
            return "Try a higher order, or `withAutoOrder`.";
        }
        return "The plant may be nonlinear or change with time, or need a longer memory: `withMaxLags` sets that.";
    }

    static Model stableIfWished(Wishes wishes, Model model, Supplier<Model> stabilised) {
        if (!wishes.stable() || Stabiliser.isStable(model.eigenvalues())) {
            return model;
        }
        return stabilised
                .get()
                .withWarnings(Stream.concat(model.warnings().stream(), Stream.of(mirrored(model.eigenvalues())))
                        .toList());
    }

    static String mirrored(Dense eigenvalues) {
        return unstable(eigenvalues) + " mirrored its unstable poles into the unit circle.";
    }

    static String unstable(Dense eigenvalues) {
        return String.format(
                Locale.ROOT,
                "The estimate had a spectral radius of %.6g, so `withStable`",
                Stabiliser.radius(eigenvalues));
    }

    private Workspace open(Fitter.Data summary) {
        return Workspace.open(
                engine.forSmallJob(), 1, summary.moments().factor().rows());
    }

    private Window window(Fitter.Data summary) {
        return new Window(summary.schema(), summary.moments(), settings.intercept());
    }
}
