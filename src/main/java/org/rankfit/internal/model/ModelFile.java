package org.rankfit.internal.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Version;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.summary.Schema;

/** A model as JSON, as docs/model-file.md describes it. A reader skips keys that it does not know. */
public final class ModelFile {
    private static final int FORMAT = 1;

    private final JsonObject json;

    private ModelFile(JsonObject json) {
        this.json = json;
    }

    public static Map<String, @Nullable Object> write(Model model) {
        Model.Figures figures = model.figures();
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("format", FORMAT);
        json.put("version", model.origin().version());
        json.put("estimator", model.settings().recipe().method().label());
        json.put("settings", write(model.settings()));
        json.put("backend", model.origin().backend());
        json.put("device", model.origin().device());
        json.put("samples", figures.samples());
        json.put("rank", figures.rank());
        json.put("sigma", figures.sigma());
        json.put("threshold", figures.threshold());
        json.put("penalty", figures.penalty());
        json.put("certifiedRank", figures.certifiedRank());
        json.put("certifiedThreshold", figures.certifiedThreshold());
        json.put("featureRank", figures.featureRank());
        json.put("features", model.schema().features());
        json.put("targets", model.schema().targets());
        json.put("coefficients", model.terms().coefficients());
        json.put("intercept", model.terms().intercept().values());
        if (model.schema().isSystem()) {
            json.put("lags", model.schema().lags());
            json.put("inputs", model.schema().inputs());
            json.put("inputCoefficients", model.terms().inputCoefficients());
            json.put("eigenvalues", model.eigenvalues());
            json.put("spectralRadius", model.spectralRadius());
        }
        json.put("rSquared", model.rSquared().values());
        json.put("leastSquaresSpectrum", model.spectrum().values());
        json.put("errorBound", ErrorBounds.of(model).map(ModelFile::write).orElse(null));
        json.put("warnings", model.warnings());
        return json;
    }

    private static Map<String, @Nullable Object> write(Settings settings) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("rank", settings.recipe().rank());
        json.put("penalty", settings.recipe().penalty());
        json.put("sigma", settings.sigma());
        json.put("delta", settings.delta());
        json.put("intercept", settings.intercept());
        json.put("standardize", settings.standardize());
        return json;
    }

    private static Map<String, Object> write(ErrorBounds.Statement bound) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("value", bound.value());
        json.put("probability", bound.probability());
        json.put("assumptions", bound.assumptions());
        return json;
    }

    public static Model read(JsonObject json) {
        if (!json.has("format")) {
            throw json.error("this is not a rankfit model, as it has no \"format\"; a fit writes one with `save`");
        }
        int format = json.integer("format");
        if (format > FORMAT) {
            throw json.error("the model has format " + format + ", which is newer than the format " + FORMAT
                    + " that rankfit " + Version.CURRENT + " reads: upgrade rankfit");
        }
        if (format < 1) {
            throw json.error("\"format\" must be at least 1, but is " + format);
        }
        return new ModelFile(json).model();
    }

    private Model model() {
        Schema schema = schema();
        int dy = schema.dy();
        Model.Terms terms = new Model.Terms(
                matrix("coefficients", dy, schema.dx()),
                schema.isSystem() ? matrix("inputCoefficients", dy, schema.du()) : new Dense(dy, 0),
                row("intercept", dy));
        Model.Figures figures = figures(schema);
        int values = Math.min(figures.featureRank(), dy);
        return new Model(
                new Model.Origin(json.string("version"), json.string("backend"), json.string("device")),
                settings(),
                schema,
                terms,
                figures,
                row("rSquared", dy),
                LazySpectrum.known(row("leastSquaresSpectrum", values).values()),
                schema.isSystem() ? matrix("eigenvalues", schema.dx(), 2) : new Dense(0, 2),
                json.strings("warnings"));
    }

    private Schema schema() {
        List<String> features = json.strings("features");
        List<String> targets = json.strings("targets");
        int lags = json.has("lags") ? count("lags", Schema.MAX_LAGS) : 0;
        List<String> inputs = lags > 0 ? json.strings("inputs") : List.of();
        if (lags > 0 && features.size() != (long) lags * targets.size()) {
            throw json.error("\"features\" must have " + (long) lags * targets.size()
                    + " names, one for each state and lag, but has " + features.size());
        }
        return located(() -> new Schema(inputs, features, targets, lags));
    }

    private Settings settings() {
        String label = json.string("estimator");
        JsonObject chosen = json.object("settings");
        Integer rank = chosen.has("rank") ? chosen.integer("rank") : null;
        Double penalty = optional(chosen, "penalty");
        Double sigma = optional(chosen, "sigma");
        double delta = chosen.number("delta");
        boolean intercept = chosen.bool("intercept", true);
        boolean standardize = chosen.bool("standardize", false);
        return located(() ->
                new Settings(new Recipe(Catalogue.named(label), rank, penalty), sigma, delta, intercept, standardize));
    }

    private Model.Figures figures(Schema schema) {
        int mostRank = Math.min(schema.dx(), schema.dy());
        return new Model.Figures(
                json.longInteger("samples"),
                count("rank", mostRank),
                count("featureRank", schema.dx()),
                optional(json, "sigma"),
                optional(json, "threshold"),
                optional(json, "penalty"),
                json.has("certifiedRank") ? count("certifiedRank", mostRank) : null,
                optional(json, "certifiedThreshold"),
                json.has("errorBound") ? json.object("errorBound").number("value") : null);
    }

    private static @Nullable Double optional(JsonObject object, String key) {
        return object.has(key) ? object.number(key) : null;
    }

    private int count(String key, int most) {
        int value = json.integer(key);
        if (value < 0 || value > most) {
            throw json.error(Words.quote(key) + " must be from 0 to " + most + ", but is " + value);
        }
        return value;
    }

    private Dense row(String key, int length) {
        double[] values = json.numbers(key);
        if (values.length != length) {
            throw json.error(Words.quote(key) + " must have " + length + " numbers, but has " + values.length);
        }
        return Blocks.row(values);
    }

    private Dense matrix(String key, int rows, int columns) {
        Dense matrix = json.matrix(key);
        if (matrix.rows() != rows || matrix.columns() != columns) {
            throw json.error(Words.quote(key) + " must be " + rows + " x " + columns + " to match the names, but is "
                    + matrix.rows() + " x " + matrix.columns());
        }
        return matrix;
    }

    /** Adds the file's name to a constructor's refusal. */
    private <T> T located(Supplier<T> construction) {
        try {
            return construction.get();
        } catch (IllegalArgumentException e) {
            throw json.error(String.valueOf(e.getMessage()));
        }
    }
}
