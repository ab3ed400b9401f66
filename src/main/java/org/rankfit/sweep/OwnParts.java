package org.rankfit.sweep;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.device.DeviceBatch;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.fit.Resident;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.simulate.Experiment;
import org.rankfit.internal.simulate.TestedRank;
import org.rankfit.internal.simulate.TrialRows;
import org.rankfit.internal.summary.Schema;

/** The generator, estimators and metric that a user has given to a {@link Sweep}. */
record OwnParts(
        @Nullable Named<TrialGenerator> source,
        List<Named<TrialEstimator>> own,
        @Nullable Named<TrialMetric> measure) implements Experiment {
    static final OwnParts NONE = new OwnParts(null, List.of(), null);

    /** A singular value up to this share of an estimate's largest entry does not count towards its rank. */
    private static final double NEGLIGIBLE = 1e-9;

    record Named<T extends Serializable>(String name, T code) implements Serializable {
        Named {
            Objects.requireNonNull(code, "the code of " + name);
            if (!name.matches("[\\p{L}\\p{N}][\\p{L}\\p{N} _.=()+-]*")) {
                throw new IllegalArgumentException("a name must begin with a letter or digit, and go on with those,"
                        + " spaces and _.=()+-, but was " + Words.quote(name));
            }
        }
    }

    OwnParts withGenerator(String name, TrialGenerator generator) {
        return new OwnParts(new Named<>(name, generator), own, measure);
    }

    OwnParts withEstimator(String name, TrialEstimator estimator) {
        return new OwnParts(
                source,
                Stream.concat(own.stream(), Stream.of(new Named<>(name, estimator)))
                        .toList(),
                measure);
    }

    OwnParts withMetric(String name, TrialMetric metric) {
        return new OwnParts(source, own, new Named<>(name, metric));
    }

    @Override
    public @Nullable String generator() {
        return source == null ? null : source.name;
    }

    @Override
    public List<String> estimators() {
        return own.stream().map(Named::name).toList();
    }

    @Override
    public @Nullable String metric() {
        return measure == null ? null : measure.name;
    }

    @Override
    public void run(TrialRows rows, List<Method> methods, BiConsumer<Batch, Batch> sink) {
        Workspace workspace = rows.coefficients().workspace();
        Cell cell = rows.cell();
        DeviceAccess.get().lend(rows.engine(), wrap -> {
            TrialBatch given = TrialBatch.of(rows, wrap);
            TrialBatch trials = source == null
                    ? given
                    : Objects.requireNonNull(source.code.generate(given), "the generator's trials must not be null");
            // Here, so that the rows outlast each estimator's scope.
            Batch x = given.require(
                    "features", trials.features(), trials.features().rows(), cell.dx());
            Batch y = given.require("targets", trials.targets(), x.rows(), cell.dy());
            workspace.scoped(() -> {
                Resident problems = new Resident(rows.engine(), schema(cell), settings(cell), x, y);
                for (Method method : methods) {
                    workspace.scoped(() -> {
                        Resident.Fitted fitted = problems.fit(
                                method instanceof TestedRank ? Recipe.auto(Catalogue.RRR) : cell.recipe(method));
                        sink.accept(measure(wrap.apply(fitted.coefficients()), trials), fitted.rank());
                    });
                }
            });
            for (Named<TrialEstimator> estimator : own) {
                workspace.scoped(() -> {
                    DeviceBatch estimate = estimator.code.estimate(trials.handedTo("estimator " + estimator.name));
                    Batch numbers = trials.require("the estimate of " + estimator.name, estimate, cell.dy(), cell.dx());
                    sink.accept(measure(estimate, trials), rank(numbers));
                });
            }
        });
    }

    private Batch measure(DeviceBatch estimate, TrialBatch trials) {
        if (measure != null) {
            return trials.require(
                    "the metric " + measure.name, measure.code.measure(estimate, trials.handedTo("metric")), 1, 1);
        }
        Batch truth = DeviceAccess.get().unwrap(trials.coefficients(), estimate);
        return DeviceAccess.get()
                .unwrap(estimate, estimate)
                .minus(truth)
                .sumOfSquares()
                .over(truth.sumOfSquares());
    }

    private static Batch rank(Batch estimate) {
        Batch floor = estimate.map(Unary.ABS).reduce(Reduction.MAX).times(NEGLIGIBLE);
        Batch tall = estimate.rows() >= estimate.columns() ? estimate : estimate.transpose();
        return Spectrum.of(tall).valuesAbove(floor).above(0).sum().plus(floor.times(0));
    }

    private static Schema schema(Cell cell) {
        return cell.isSystem()
                ? Schema.system(
                        IntStream.range(0, cell.dx()).mapToObj(j -> "x" + j).toList(), List.of(), 1)
                : Schema.regression(cell.dx(), cell.dy());
    }

    private static Settings settings(Cell cell) {
        Settings settings =
                Settings.of(Recipe.of(Catalogue.LSE)).withIntercept(false).withDelta(cell.delta());
        return cell.knownSigma() ? settings.withSigma(cell.sigma()) : settings;
    }
}
