package org.rankfit.internal.identify;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Version;
import org.rankfit.internal.model.Coefficients;
import org.rankfit.internal.model.Companion;
import org.rankfit.internal.model.Factors;
import org.rankfit.internal.model.FittedAxes;
import org.rankfit.internal.model.HostBackend;
import org.rankfit.internal.model.Intervals;
import org.rankfit.internal.model.LazySpectrum;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.model.Uncertainty;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Schema;

/** Builds lag models with all the terms of a {@link Window}, in the data's units. */
final class LagModels {
    /** A direction below this share of a column's norm is rounding error. */
    private static final double DEPENDENT = 1e-10;

    private static final int MOST_COVARYING_STATES = 1000;

    private final Engine engine;
    private final Workspace device;
    private final Window data;
    private final Schema schema;
    private final HostBackend host;
    private final int[] inputs;
    private final int[] features;
    private final double root;

    LagModels(Engine engine, Workspace device, Window data) {
        this.engine = engine;
        this.device = device;
        this.data = data;
        schema = data.schema();
        host = HostBackend.after(engine.name());
        inputs = IntStream.range(0, schema.du()).toArray();
        features = IntStream.range(schema.du(), schema.regressors()).toArray();
        root = Math.sqrt((double) data.rows());
    }

    /** Takes the estimate from this window, or from a wider one. It leaves the eigenvalues open. */
    Model of(Settings settings, LagEstimate estimate, Window source) {
        int[] kept = source.regressors(schema.terms());
        Dense theta = download(device.share(Window.pick(estimate.theta(), kept))
                .times(device.share(source.units(source.targets()).transpose()))
                .over(device.share(source.units(kept))));
        if (!theta.isFinite()) {
            throw new IllegalArgumentException("the coefficients are outside the range of a double, as the columns"
                    + " differ too much in scale: rescale them");
        }
        Model.Terms terms = terms(
                Coefficients.of(Blocks.columns(theta, schema.du(), schema.dx())),
                Blocks.columns(theta, 0, schema.du()));
        Batch residuals = residuals(terms);
        double free = Math.max(1, (double) data.freeRows() - estimate.degrees());
        double sigma =
                Blocks.norm(download(residuals.times(units(data.targets()))).values()) / Math.sqrt(free * schema.dy());
        Dense leastSquares = leastSquares();
        int rank =
                rank(device.share(Window.pick(estimate.theta(), Arrays.copyOfRange(kept, schema.du(), kept.length))));
        Model model = new Model(
                new Model.Origin(Version.CURRENT, engine.name(), engine.device()),
                settings,
                schema,
                terms,
                new Model.Figures(data.rows(), rank, leastSquares.rows(), sigma, null, null, null, null, null),
                rSquared(residuals),
                LazySpectrum.of(host, leastSquares, 0),
                new Dense(0, 2),
                List.of(),
                List.of());
        return withNoise(model, residuals, estimate.degrees());
    }

    Model withEigenvalues(Model model) {
        return model.withTerms(model.terms(), model.rSquared(), companion(model).eigenvalues(engine));
    }

    /**
     * Mirrors the unstable poles, and fits the inputs and the intercept again. The rank does not grow.
     *
     * @param estimate whose prior holds for the inputs; null for least squares
     */
    Model stabilised(Model model, @Nullable LagEstimate estimate) {
        Prior prior = estimate == null ? null : estimate.prior();
        double spent = estimate == null ? model.figures().featureRank() + schema.du() : estimate.degrees();
        Coefficients stable = stableCoefficients(model);
        double[] weights = Arrays.stream(inputs)
                .mapToDouble(
                        j -> Math.max(DEPENDENT * root, prior == null ? 0 : 1 / prior.deviation(false, data.lag(j))))
                .toArray();
        Batch effects = PenalisedSolve.solve(
                device.share(data.pick(inputs)), unexplained(stable), device.share(Blocks.row(weights)));
        Model.Terms terms = terms(
                stable,
                download(effects.times(units(data.targets())).transpose().over(units(inputs))));
        Batch residuals = residuals(terms);
        Model changed = withEigenvalues(
                model.withTerms(terms, rSquared(residuals), model.eigenvalues()).without(FittedAxes.class));
        return withNoise(changed, residuals, spent);
    }

    private Companion companion(Model model) {
        int rank = model.figures().rank();
        boolean full = rank >= data.varying(0, data.states()).length
                && model.terms().coefficients() instanceof Coefficients.Whole;
        return Companion.of(host, model.terms().coefficients(), full ? schema.dy() : rank);
    }

    private Coefficients stableCoefficients(Model model) {
        Stabiliser stabiliser = new Stabiliser(device, host, data.rows());
        Companion companion = companion(model);
        Factors factors = companion.factors();
        int size = companion.matrix().rows();
        int height = size / schema.lags();
        if (factors == null) {
            Batch units = units(features);
            Batch noise = Decompositions.triangularize(
                    residuals(model.terms()).onTopOf(device.identity(height).times(DEPENDENT * root)));
            Batch matrix = device.share(companion.matrix());
            Batch change = noise.transposeDot(stabiliser.feedback(
                    download(matrix.times(units).over(units.transpose())),
                    noise.beside(device.filled(height, size - height, 0))));
            return Coefficients.of(download(matrix.block(0, 0, height, size)
                    .plus(change.times(units(data.targets()).transpose()).over(units))));
        }
        Batch change =
                stabiliser.feedback(companion.matrix(), device.identity(size).block(0, 0, height, size));
        Batch left = device.share(factors.left());
        Batch triangle = Decompositions.triangularize(left);
        Batch inverse = Decompositions.solve(triangle, Decompositions.solveTransposed(triangle, left.transpose()));
        Batch right = device.share(factors.right()).copy();
        for (int lag = 0; lag < schema.lags(); lag++) {
            Batch added =
                    change.block(0, lag * height, height, height).dot(inverse).transpose();
            right.assign(
                    lag * schema.dy(),
                    0,
                    right.block(lag * schema.dy(), 0, schema.dy(), height).plus(added));
        }
        return new Factors(factors.left(), download(right));
    }

    /** Adds the intercept. */
    private Model.Terms terms(Coefficients a, Dense b) {
        Batch intercept = device.share(data.centres(data.targets()))
                .minus(a.on(device).apply(device.share(data.centres(features))))
                .minus(device.share(data.centres(inputs)).dotTranspose(device.share(b)));
        return new Model.Terms(a, b, download(intercept));
    }

    /** What A leaves of the targets, in the window's units. */
    private Batch unexplained(Coefficients a) {
        Batch explained = a.on(device).apply(device.share(data.pick(features)).times(units(features)));
        return device.share(data.pick(data.targets())).minus(explained.over(units(data.targets())));
    }

    private Batch residuals(Model.Terms terms) {
        Batch driven = device.share(data.pick(inputs))
                .times(units(inputs))
                .dotTranspose(device.share(terms.inputCoefficients()));
        return unexplained(terms.coefficients()).minus(driven.over(units(data.targets())));
    }

    /** From a factor of the residuals' scatter, in the window's units. */
    Dense rSquared(Batch residuals) {
        double[] norms = Blocks.columnNorms(download(residuals));
        double[] totals = Blocks.columnNorms(data.pick(data.targets()));
        return Blocks.row(IntStream.range(0, totals.length)
                .mapToDouble(j -> totals[j] == 0 ? 1 : 1 - Math.pow(norms[j] / totals[j], 2))
                .toArray());
    }

    /**
     * Gives a model the uncertainty that these residuals show.
     *
     * @param residuals a factor of their scatter, in the window's units
     * @param spent the effective number of coefficients in an equation
     */
    Model withNoise(Model model, Batch residuals, double spent) {
        double degrees = Math.max(1, (double) data.freeRows() - spent);
        Batch factor = residuals.times(units(data.targets())).times(1 / Math.sqrt(degrees));
        Dense covariance = schema.dy() <= MOST_COVARYING_STATES ? download(factor.gram()) : null;
        Dense noise = Blocks.row(Blocks.columnNorms(download(factor)));
        // A typical row has the leverage q/degrees, and the estimate's error there has the variance σ² spent/degrees.
        int rank = Math.max(1, model.figures().featureRank());
        Batch spreads = units(features).times(Math.sqrt(schema.dx() * degrees / rank));
        Intervals intervals = new Intervals(
                degrees,
                noise,
                download(device.share(noise).times(Math.sqrt(spent / rank))),
                Blocks.beside(data.centres(features), data.centres(inputs)),
                data.freeRows() < data.rows() ? 1.0 / (double) data.rows() : 0,
                Blocks.beside(download(spreads.reciprocal()), new Dense(1, schema.du())),
                true,
                new Dense(schema.du(), 0));
        return model.with(
                new Uncertainty(covariance != null && covariance.isFinite() ? covariance : null, null, intervals));
    }

    /** A matrix with q rows and the singular values of least squares. */
    private Dense leastSquares() {
        Batch both = device.share(data.pick(features, data.targets()));
        Batch driving = device.share(data.pick(inputs));
        Batch left = both.minus(
                driving.dot(PenalisedSolve.solve(driving, both, device.filled(1, inputs.length, DEPENDENT * root))));
        Decompositions.Svd svd = Decompositions.svd(left.block(0, 0, left.rows(), schema.dx()));
        int rank = countAbove(svd.values(), DEPENDENT * root);
        if (rank == 0) {
            return new Dense(0, schema.dy());
        }
        Batch coordinates = svd.u()
                .block(0, 0, left.rows(), rank)
                .transposeDot(left.block(0, schema.dx(), left.rows(), schema.dy()))
                .over(svd.values().block(0, 0, rank, 1));
        Batch directions =
                svd.v().block(0, 0, schema.dx(), rank).over(units(features).transpose());
        return download(
                Decompositions.triangularize(directions).dot(coordinates).times(units(data.targets())));
    }

    private static int rank(Batch matrix) {
        Batch values = Decompositions.singularValues(matrix);
        return countAbove(values, DEPENDENT * values.downloadScalars()[0]);
    }

    private static int countAbove(Batch values, double level) {
        return (int) Arrays.stream(download(values).values())
                .filter(value -> value > level)
                .count();
    }

    private Batch units(int[] columns) {
        return device.share(data.units(columns));
    }

    private static Dense download(Batch batch) {
        return batch.download().get(0);
    }
}
