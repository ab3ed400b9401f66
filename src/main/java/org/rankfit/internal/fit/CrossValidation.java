package org.rankfit.internal.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Watch;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Estimate;
import org.rankfit.internal.estimate.Extent;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Groups;
import org.rankfit.internal.summary.Moments;
import org.rankfit.internal.summary.Schema;
import org.rankfit.internal.summary.Summariser;

/** Scores every estimator on held-out summaries. The folds form a batch, and the estimators share its factorisations. */
public final class CrossValidation {
    public static final int MAX_FOLDS = 1000;

    private final Engine engine;
    private final Settings settings;
    private final Schema schema;

    /**
     * An estimator's result.
     *
     * @param error the root mean square of the held-out residuals
     * @param rank of the fit to all the data
     */
    public record Score(Recipe recipe, double error, int rank) {}

    /** The scores by rising error, and a sentence for each estimator that has none, or a doubtful one. */
    public record Result(List<Score> scores, List<String> warnings) {}

    /** One recipe on one fold. The error is NaN if it could not run. */
    private record Trial(double errorNorm, double rank, boolean converged) {
        static final Trial NOT_RUN = new Trial(Double.NaN, Double.NaN, true);
    }

    public CrossValidation(Engine engine, Settings settings, Schema schema) {
        this.engine = Fitter.sized(engine, MAX_FOLDS);
        this.settings = settings;
        this.schema = schema;
    }

    public static void requireFolds(int folds, long rows) {
        Checks.atLeast("folds", folds, 2);
        if (folds > Math.min(rows, MAX_FOLDS)) {
            throw new IllegalArgumentException("folds must be at most "
                    + (rows < MAX_FOLDS ? "the number of samples, " + rows : MAX_FOLDS) + ", but was " + folds);
        }
    }

    /** A regression tests on each part after training on the others; a system, after training on the earlier ones. */
    public Result run(List<Moments> parts) {
        for (int i = 0; i < parts.size(); i++) {
            if (parts.get(i).count() == 0) {
                throw new IllegalArgumentException(
                        "fold " + (i + 1) + " of " + parts.size() + " has no samples: use fewer folds");
            }
        }
        List<Moments> heldOut = new ArrayList<>(parts.subList(schema.isSystem() ? 1 : 0, parts.size()));
        double weight = heldOut.stream().mapToDouble(Moments::weight).sum();
        // The last fold trains on everything and tests on nothing: it gives the ranks.
        heldOut.add(Moments.empty(schema.width()));
        List<Attempt<Reduced>> training = Watch.part(0.1, () -> new Fitter(engine, settings, parts.size())
                .reduce(trainingSets(parts).stream()
                        .map(moments -> Attempt.of(() -> new Fitter.Data(schema, moments)))
                        .toList()));
        List<Fold> folds = IntStream.range(0, heldOut.size())
                .mapToObj(i -> Fold.of(training.get(i).get(), heldOut.get(i)))
                .toList();
        List<Recipe> recipes = recipes(folds.get(folds.size() - 1).training());
        List<List<Trial>> trials = Groups.map(
                folds,
                fold -> Staging.key(fold.training()),
                fold -> Staging.batchSize(engine, fold.training()),
                batch -> tryAll(batch, recipes));
        return tabulate(folds, recipes, trials, Math.sqrt(weight) * Math.sqrt(schema.dy()));
    }

    /** From running merges in both directions, so that k folds take 3k merges. */
    private List<Moments> trainingSets(List<Moments> parts) {
        try (Summariser summariser = new Summariser(engine)) {
            List<Moments> sets = new ArrayList<>(List.of(Moments.empty(schema.width())));
            for (Moments part : parts) {
                sets.add(summariser.merge(sets.get(sets.size() - 1), part));
            }
            if (schema.isSystem()) {
                return sets.subList(1, sets.size());
            }
            Moments later = sets.get(0);
            for (int i = parts.size() - 2; i >= 0; i--) {
                later = summariser.merge(later, parts.get(i + 1));
                sets.set(i, summariser.merge(sets.get(i), later));
            }
            return sets;
        }
    }

    private List<Recipe> recipes(Reduced whole) {
        Extent extent = extent(whole);
        return Catalogue.all().stream()
                .flatMap(method -> method.equals(settings.recipe().method())
                                && !settings.recipe().autoRank()
                        ? Stream.of(settings.recipe())
                        : method.candidates(extent).stream())
                .toList();
    }

    /** The least entry on the diagonal of R and its norm stand in for its extreme singular values. */
    private Extent extent(Reduced whole) {
        Dense r = whole.features().r();
        double weakest = IntStream.range(0, r.rows())
                .mapToDouble(i -> Math.abs(r.get(i, i)))
                .min()
                .orElse(0);
        double unit = Math.scalb(1.0, whole.data().featureExponent());
        return new Extent(
                whole.rank(), schema.dy(), Math.pow(weakest * unit, 2), Math.pow(Blocks.norm(r.values()) * unit, 2));
    }

    /** For each fold, a trial of each recipe. */
    private List<List<Trial>> tryAll(List<Fold> folds, List<Recipe> recipes) {
        List<Reduced> items = folds.stream().map(Fold::training).toList();
        if (items.get(0).rank() == 0) {
            return folds.stream()
                    .map(fold -> recipes.stream()
                            .map(unused -> new Trial(fold.errorAtZero(), 0, true))
                            .toList())
                    .toList();
        }
        List<List<Trial>> trials =
                Stream.<List<Trial>>generate(ArrayList::new).limit(folds.size()).toList();
        try (Workspace workspace = Staging.openWorkspace(engine, items)) {
            Staging problems = new Staging(engine, workspace, items);
            Function<Estimate, Batch> errorNorms = Fold.errorNorms(problems, folds);
            for (Recipe recipe : recipes) {
                Watch.reach((double) trials.get(0).size() / recipes.size());
                Runnable trial = () -> {
                    Estimate estimate = problems.estimate(recipe);

                    record(folds, estimate, errorNorms.apply(estimate), trials);
                };
                if (!items.get(0).allows(recipe)) {
                    trials.forEach(list -> list.add(Trial.NOT_RUN));
                } else {
                    workspace.scoped(trial);
                }
            }
        }
        return trials;
    }

    private static void record(List<Fold> folds, Estimate estimate, Batch errorNorms, List<List<Trial>> trials) {
        double[] norms = errorNorms.downloadScalars();
        double[] ranks = estimate.rank().downloadScalars();
        double[] gaps = estimate.gap() == null
                ? new double[norms.length]
                : estimate.gap().downloadScalars();
        for (int i = 0; i < norms.length; i++) {
            trials.get(i).add(new Trial(norms[i] * folds.get(i).unit(), ranks[i], gaps[i] <= Estimate.GAP_TOLERANCE));
        }
    }

    private static Result tabulate(List<Fold> folds, List<Recipe> recipes, List<List<Trial>> trials, double divisor) {
        List<Score> all = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        for (int k = 0; k < recipes.size(); k++) {
            int index = k;
            Recipe recipe = recipes.get(k);
            String label = recipe.method().label();
            List<Trial> own = trials.stream().map(list -> list.get(index)).toList();
            double error =
                    Blocks.norm(own.stream().mapToDouble(Trial::errorNorm).toArray()) / divisor;
            if (Double.isFinite(error)) {
                all.add(new Score(recipe, error, (int) own.get(own.size() - 1).rank()));
                if (!own.stream().allMatch(Trial::converged)) {
                    warnings.add(label + " did not converge on every fold, so its error is approximate.");
                }
            } else if (folds.stream().allMatch(fold -> fold.training().allows(recipe))) {
                warnings.add(label + " is left out: it broke down numerically. Try `withStandardize`.");
            } else {
                warnings.add(label + " is left out: a fold has too few rows to estimate the noise level. Give it with"
                        + " `withSigma`.");
            }
        }
        Comparator<Score> byError = Comparator.comparingDouble(Score::error);
        List<Score> best = Catalogue.all().stream()
                .flatMap(method ->
                        all.stream().filter(score -> score.recipe.method().equals(method)).min(byError).stream())
                .sorted(byError)
                .toList();
        if (best.isEmpty()) {
            throw new IllegalArgumentException("no estimator gave a finite held-out error: rescale the data");
        }
        return new Result(best, warnings.stream().distinct().toList());
    }
}
