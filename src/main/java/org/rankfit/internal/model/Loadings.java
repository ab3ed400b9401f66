package org.rankfit.internal.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.HostSvd;
import org.rankfit.internal.io.TableWriter;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.summary.Schema;

/**
 * A = targets · featuresᵀ, with a column for each direction.
 *
 * @param axes null if the model has none; the directions are then the singular vectors of A
 */
public record Loadings(
        Schema schema,
        Dense features,
        Dense targets,
        @Nullable FittedAxes axes) {
    public static Loadings of(Model model) {
        FittedAxes axes = model.part(FittedAxes.class).orElse(null);
        if (axes == null) {
            HostSvd svd = model.svd();
            return new Loadings(
                    model.schema(),
                    svd.v(),
                    scaled(svd.u().transpose(), svd.values()).transpose(),
                    null);
        }
        int rank = model.figures().rank();
        Factors factors = model.terms().coefficients().factors(model.host(), rank);
        return model.host().run(2.0 * (factors.rows() + factors.columns()) * factors.width() * rank, workspace -> {
            Batch vectors = workspace.share(axes.vectors());
            Batch scales = workspace.share(axes.targetScales()).transpose();
            Batch deviations = workspace.share(axes.deviations());
            Batch features = workspace
                    .share(factors.right())
                    .dot(workspace.share(factors.left()).over(scales).transposeDot(vectors))
                    .over(deviations)
                    .where(deviations.above(0));
            Batch targets = vectors.times(scales).times(deviations);
            return new Loadings(
                    model.schema(),
                    features.download().get(0),
                    targets.download().get(0),
                    axes);
        });
    }

    public List<String> names() {
        return Schema.numbered("direction", features.columns());
    }

    /** Where all scores are zero, 1 × dx. */
    public Dense centre() {
        return axes == null ? new Dense(1, schema.dx()) : axes.centre();
    }

    /** For each standard deviation of a feature. */
    public Dense standardisedFeatures() {
        return axes == null ? features : scaled(features, axes.featureScales());
    }

    /** In standard deviations of a target. */
    public Dense standardisedTargets() {
        return axes == null
                ? targets
                : scaled(axes.vectors().transpose(), axes.deviations()).transpose();
    }

    /** The scores of rows of the features. */
    public Dense scores(Dense rows) {
        Dense centred = rows.copy();
        double[] centre = centre().values();
        for (int i = 0; i < centred.rows(); i++) {
            for (int j = 0; j < centre.length; j++) {
                centred.values()[i * centre.length + j] -= centre[j];
            }
        }
        return features.columns() == 0 ? new Dense(rows.rows(), 0) : Blocks.product(centred, features);
    }

    /** A regression that takes the same columns as the model, and predicts their scores. Only its terms are meant. */
    public Model scoring(Model model) {
        int count = features.columns();
        if (count == 0) {
            throw new IllegalArgumentException(
                    "the model has rank 0, so there is no direction to give `withScores` in");
        }
        Dense weights = Blocks.stack(features, new Dense(schema.du(), count)).transpose();
        Dense offsets = scores(new Dense(1, schema.dx()));
        return new Model(
                model.origin(),
                model.settings(),
                Schema.regression(Schema.numbered("x", schema.regressors()), names()),
                new Model.Terms(Coefficients.of(weights), new Dense(count, 0), offsets),
                model.figures(),
                model.rSquared(),
                model.spectrum(),
                new Dense(0, 2),
                List.of(),
                List.of());
    }

    /** A row for each feature and then each target. A .npy file holds the numbers alone. */
    public void write(Path path) throws IOException {
        List<String> header =
                Stream.concat(Stream.of("name", "role"), names().stream()).toList();
        TableWriter.write(
                path,
                header,
                row -> List.of(schema.name(schema.du() + row), row < schema.dx() ? "feature" : "target"),
                Blocks.stack(features, targets));
    }

    /** Multiplies row i by entry i of the factors. */
    private static Dense scaled(Dense matrix, Dense factors) {
        Dense scaled = matrix.copy();
        for (int i = 0; i < matrix.rows(); i++) {
            for (int j = 0; j < matrix.columns(); j++) {
                scaled.set(i, j, matrix.get(i, j) * factors.values()[i]);
            }
        }
        return scaled;
    }
}
