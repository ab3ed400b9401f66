package org.rankfit.internal.fit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Version;
import org.rankfit.internal.base.Watch;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.RankRole;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.model.Signal;
import org.rankfit.internal.rank.SignalRank;
import org.rankfit.internal.seam.Effort;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.summary.FirstRows;
import org.rankfit.internal.summary.Groups;
import org.rankfit.internal.summary.Moments;
import org.rankfit.internal.summary.Rows;
import org.rankfit.internal.summary.Schema;
import org.rankfit.internal.summary.Summariser;

/** Fits many data sets in batches: moments, then {@link Scaled}, {@link Reduced}, {@link Solution} and a model. */
public final class Fitter {
    private final Engine engine;
    private final Settings settings;

    /**
     * A summarised data set.
     *
     * @param firstRows see {@link FirstRows}; null if they are gone
     */
    public record Data(
            Schema schema, Moments moments, @Nullable Rows firstRows) {
        public Data(Schema schema, Moments moments) {
            this(schema, moments, null);
        }

        public Effort effort() {
            return Effort.ofFit((double) moments.count(), schema.regressors(), schema.dy());
        }
    }

    /** For a job of this many data sets. */
    public Fitter(Engine engine, Settings settings, int sets) {
        this(sized(engine, sets), settings);
    }

    private Fitter(Engine engine, Settings settings) {
        this.engine = engine;
        this.settings = settings;
    }

    /** The engine that a backend chooses for all these sets together. */
    public static <T> Engine choose(Engine backend, List<Attempt<T>> sets, Function<T, Effort> effort) {
        return backend.chosenFor(sets.stream()
                .filter(Attempt::succeeded)
                .map(Attempt::get)
                .map(effort)
                .reduce(Effort.NONE, Effort::plus));
    }

    /** Only the number of sets counts, as larger ones gain nothing from kernels for small matrices. */
    static Engine sized(Engine engine, int sets) {
        return engine.sizedFor(Engine.TYPICAL_ITEM * sets);
    }

    /**
     * Fits regressions straight from their rows. Many at once compute no more of their scatter than is read, and may so
     * go without a noise covariance.
     */
    public List<Attempt<Model>> fitRows(List<Attempt<Rows>> sets) {
        boolean wholeScatter = sets.size() == 1
                || settings.recipe().method().readsWholeScatter()
                || settings.testsRank()
                || settings.directions();
        return Slices.map(engine, sets, Rows::width, (own, slice) -> new Fitter(own, settings)
                .fitRowsTogether(slice, wholeScatter));
    }

    public List<Attempt<Model>> fit(List<Attempt<Data>> sets) {
        return Slices.map(engine, sets, data -> data.schema.width(), (own, slice) -> new Fitter(own, settings)
                .fitTogether(slice, true));
    }

    private List<Attempt<Model>> fitRowsTogether(List<Attempt<Rows>> sets, boolean wholeScatter) {
        Map<List<Integer>, Schema> byShape = new HashMap<>();
        List<Attempt<Schema>> schemas = sets.stream()
                .map(set -> set.map(rows -> schemaOf(rows, byShape)))
                .toList();
        List<Attempt<Rows>> checked = IntStream.range(0, sets.size())
                .mapToObj(i -> schemas.get(i).map(unused -> sets.get(i).get()))
                .toList();
        List<Attempt<Moments>> moments;
        try (Summariser summariser = new Summariser(engine)) {
            moments = Watch.part(
                    0.5, () -> Attempt.mapTogether(checked, rows -> summariser.summarise(rows, wholeScatter)));
        }
        return fitTogether(
                IntStream.range(0, sets.size())
                        .mapToObj(i -> moments.get(i)
                                .map(found -> new Data(
                                        schemas.get(i).get(),
                                        ofFiniteRows(found, sets.get(i).get()),
                                        settings.testsRank()
                                                ? FirstRows.of(sets.get(i).get())
                                                : null)))
                        .toList(),
                wholeScatter);
    }

    private List<Attempt<Model>> fitTogether(List<Attempt<Data>> sets, boolean wholeScatter) {
        List<Attempt<Tested>> tested = Watch.part(0.2, () -> reduce(sets)).stream()
                .map(set -> set.map(this::requireSigma).map(this::test))
                .toList();
        List<Attempt<Solution>> solutions =
                Watch.part(0.8, () -> Attempt.mapTogether(tested, items -> solve(items, wholeScatter)));
        Model.Origin origin = new Model.Origin(Version.CURRENT, engine.name(), engine.device());
        return IntStream.range(0, sets.size())
                .mapToObj(i -> solutions
                        .get(i)
                        .map(solution -> described(
                                ModelAssembly.of(engine, origin, solution),
                                solution,
                                tested.get(i).get().signal,
                                sets.get(i).get().firstRows)))
                .toList();
    }

    /** A data set whose recipe has the rank that the test found, if it asked for that. */
    private record Tested(Reduced problem, @Nullable Signal signal) {}

    private Tested test(Reduced problem) {
        Signal signal = settings.testsRank() ? RankTesting.of(engine, problem) : null;
        if (signal == null || !settings.recipe().autoRank()) {
            return new Tested(problem, signal);
        }
        SignalRank found = signal.result();
        if (found == null) {
            throw new IllegalArgumentException(
                    "there are too few rows to test the rank, which `autoRanked` needs: add rows, or give a `rank`");
        }
        return new Tested(problem.withRecipe(settings.recipe().withRank(found.rank())), signal);
    }

    private List<Solution> solve(List<Tested> items, boolean wholeScatter) {
        return Groups.map(
                        items.stream().map(Tested::problem).toList(),
                        problem -> problem.data().settings().recipe(),
                        problem -> Integer.MAX_VALUE,
                        batch -> Solution.all(
                                engine, batch, batch.get(0).data().settings().recipe(), wholeScatter))
                .stream()
                .map(solution -> ofSignalRank(solution, wholeScatter))
                .toList();
    }

    /** An automatic rank is exact, so rrr stands in for an estimator that takes it as a limit and stays below. */
    private Solution ofSignalRank(Solution solution, boolean wholeScatter) {
        Recipe used = solution.problem().data().settings().recipe();
        if (!settings.recipe().autoRank()
                || used.method().rankRole() == RankRole.EXACT
                || !(solution.rank() < used.rankOrAny())) {
            return solution;
        }
        Recipe exact = new Recipe(Catalogue.RRR, used.rank(), null);
        return Solution.all(engine, List.of(solution.problem().withRecipe(exact)), exact, wholeScatter)
                .get(0);
    }

    /** Adds the test with its warnings, and the directions. */
    private Model described(Model fitted, Solution solution, @Nullable Signal signal, @Nullable Rows firstRows) {
        Model model = signal == null ? fitted : fitted.with(signal);
        SignalRank found = signal == null ? null : signal.result();
        if (found != null) {
            List<String> doubts = RankWarnings.about(solution, model, found, settings.recipe(), firstRows);
            model = model.withWarnings(
                    Stream.concat(model.warnings().stream(), doubts.stream()).toList());
        }
        Scaled data = solution.problem().data();
        boolean wanted = settings.directions() || (signal != null && Redundancy.isCheap(data, model));
        return wanted && model.figures().rank() > 0 ? model.with(Redundancy.of(engine, data, model)) : model;
    }

    List<Attempt<Reduced>> reduce(List<Attempt<Data>> sets) {
        List<Attempt<Scaled>> scaled = sets.stream()
                .map(set -> set.map(data -> {
                    requireFittable(data.schema, data.moments.count());
                    return new Scaled(data.schema, data.moments, settings);
                }))
                .toList();
        return Attempt.mapTogether(scaled, items -> Reduced.all(engine, items));
    }

    private Schema schemaOf(Rows rows, Map<List<Integer>, Schema> byShape) {
        Checks.atLeast("the number of rows", rows.count(), 1);
        Schema schema = byShape.computeIfAbsent(
                List.of(rows.regressors().columns(), rows.targets().columns()),
                shape -> Schema.regression(shape.get(0), shape.get(1)));
        requireFittable(schema, rows.count());
        return schema;
    }

    /** The sums show whether there is a bad entry, so only then is it searched for. */
    private static Moments ofFiniteRows(Moments moments, Rows rows) {
        if (!moments.offset().isFinite()) {
            Checks.finite("x", rows.regressors());
            Checks.finite("y", rows.targets());
        }
        return moments;
    }

    private void requireFittable(Schema schema, long rows) {
        if (rows == 0) {
            throw new IllegalArgumentException(
                    schema.isSystem()
                            ? "there is no transition to fit: with " + Words.count(schema.lags(), "lag")
                                    + ", a trajectory needs at least " + (schema.lags() + 1)
                                    + " rows without a gap. A row is an instant; is the series transposed?"
                            : "there are no rows to fit, or none with a positive weight");
        }
        requireRank(settings.recipe(), schema);
    }

    static void requireRank(Recipe recipe, Schema schema) {
        Integer rank = recipe.rank();
        int most = recipe.method().rankRole().most(schema.dx(), schema.dy());
        if (rank != null && rank > most) {
            throw new IllegalArgumentException(
                    "rank must be at most " + most + " for " + schema.shape() + ", but was " + rank);
        }
    }

    private Reduced requireSigma(Reduced problem) {
        if (!problem.allows(settings.recipe())) {
            throw new IllegalArgumentException(Warnings.noSigma(problem, settings.recipe()));
        }
        return problem;
    }
}
