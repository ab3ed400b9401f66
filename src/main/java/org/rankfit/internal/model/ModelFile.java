package org.rankfit.internal.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Version;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.io.Json;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.summary.Categories;
import org.rankfit.internal.summary.Lags;
import org.rankfit.internal.summary.Schema;

/** The keys of a model file, as docs/model-file.md describes them. A reader skips keys that it does not know. */
public final class ModelFile {
    /** The newest format. A model is written in the oldest whose readers understand it. */
    private static final int FORMAT = 2;

    /** At 25 bytes each, more coefficients would not fit a string. */
    private static final long MOST_JSON_COEFFICIENTS = 80_000_000;

    /** A line for each kind of {@link Part}. */
    private static final List<Part.Reader> PARTS =
            List.of(Signal::read, FittedAxes::read, HiddenStates::read, SampleTime::read, Uncertainty::read);

    private final JsonObject json;

    private ModelFile(JsonObject json) {
        this.json = json;
    }

    /** Writes an archive if the name ends in .npz, and otherwise JSON. */
    public static void save(Path path, Model model) throws IOException {
        if (isArchive(path)) {
            ModelArchive.write(path, model);
        } else {
            Json.write(path, write(model, false));
        }
    }

    public static boolean isArchive(Path path) {
        return path.toString().toLowerCase(Locale.ROOT).endsWith(".npz");
    }

    public static String toJson(Model model) {
        return Json.toText(write(model, false));
    }

    /** Reads either kind, whatever its name. */
    public static Model load(Path path) throws IOException {
        return read(ModelArchive.read(path));
    }

    public static Model parse(String text) {
        return read(JsonObject.of(Json.parse(text, "the model"), "the model"));
    }

    /** Refuses sizes whose coefficients are too many for JSON. */
    public static void requireFitsJson(int targets, int features) {
        long most = Math.min(MOST_JSON_COEFFICIENTS, Runtime.getRuntime().maxMemory() / (2 * Double.BYTES));
        if ((long) targets * features > most) {
            throw new IllegalArgumentException(
                    "the model is too large for JSON, which would hold all " + targets + " x " + features
                            + " coefficients: give `save` a name that ends in .npz, which keeps it in factors");
        }
    }

    private static int format(Model model) {
        Schema schema = model.schema();
        int least = schema.inputLags() > 1
                        || schema.feedthrough()
                        || !schema.categories().levels().isEmpty()
                ? 2
                : 1;
        return model.parts().stream().mapToInt(Part::format).reduce(least, Math::max);
    }

    /** Without the coefficients, if factors will stand for them. */
    static Map<String, @Nullable Object> write(Model model, boolean inFactors) {
        Model.Figures figures = model.figures();
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("format", Math.max(format(model), inFactors ? 2 : 1));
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
        if (!model.schema().categories().levels().isEmpty()) {
            json.put("levels", model.schema().categories().levels());
        }
        if (!inFactors) {
            requireFitsJson(model.schema().dy(), model.schema().dx());
            json.put("coefficients", model.denseCoefficients());
        }
        json.put("intercept", model.terms().intercept().values());
        if (model.schema().isSystem()) {
            json.put("lags", model.schema().lags());
            writeInputs(model.schema(), model.terms().inputCoefficients(), json);
            json.put("eigenvalues", model.eigenvalues());
            json.put("spectralRadius", model.spectralRadius());
        }
        json.put("rSquared", model.rSquared().values());
        json.put("leastSquaresSpectrum", model.spectrum().values());
        json.put("errorBound", FitBounds.of(model).map(ModelFile::write).orElse(null));
        model.parts().forEach(part -> part.write(json));
        json.put("warnings", model.warnings());
        return json;
    }

    private static void writeInputs(Schema schema, Dense effects, Map<String, @Nullable Object> json) {
        int inputs = schema.inputNames().size();
        int lagged = inputs * schema.inputLags();
        json.put("inputs", schema.inputNames());
        json.put("inputLags", schema.inputLags());
        json.put("inputCoefficients", Blocks.columns(effects, 0, lagged));
        json.put("feedthrough", schema.feedthrough() ? Blocks.columns(effects, lagged, inputs) : null);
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

    private static Map<String, Object> write(FitBounds.Statement bound) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("value", bound.value());
        json.put("probability", bound.probability());
        json.put("assumptions", bound.assumptions());
        return json;
    }

    private static Model read(JsonObject json) {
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
        Model model = new ModelFile(json).model();
        for (Part.Reader reader : PARTS) {
            Part part = reader.read(json, model);
            model = part == null ? model : model.with(part);
        }
        return model;
    }

    private Model model() {
        Schema schema = schema();
        int dy = schema.dy();
        Model.Terms terms = new Model.Terms(
                coefficients(schema),
                schema.isSystem() ? inputEffects(schema) : new Dense(dy, 0),
                Blocks.row(json.numbers("intercept", dy)));
        Model.Figures figures = figures(schema);
        int values = Math.min(figures.featureRank(), dy);
        return new Model(
                new Model.Origin(json.string("version"), json.string("backend"), json.string("device")),
                settings(),
                schema,
                terms,
                figures,
                Blocks.row(json.numbers("rSquared", dy)),
                LazySpectrum.known(json.numbers("leastSquaresSpectrum", values)),
                schema.isSystem() ? eigenvalues(schema, terms.coefficients()) : new Dense(0, 2),
                List.of(),
                json.strings("warnings"));
    }

    private Coefficients coefficients(Schema schema) {
        if (json.has("coefficients") || json.integer("format") < 2) {
            return Coefficients.of(json.matrix("coefficients", schema.dy(), schema.dx()));
        }
        int width = json.matrix("left").columns();
        count("rank", width);
        return new Factors(json.matrix("left", schema.dy(), width), json.matrix("right", schema.dx(), width));
    }

    private Dense inputEffects(Schema schema) {
        int inputs = schema.inputNames().size();
        Dense lagged = json.matrix("inputCoefficients", schema.dy(), inputs * schema.inputLags());
        return schema.feedthrough() ? Blocks.beside(lagged, json.matrix("feedthrough", schema.dy(), inputs)) : lagged;
    }

    /** An archive leaves out those that are zero by construction. */
    private Dense eigenvalues(Schema schema, Coefficients coefficients) {
        if (json.has(HiddenStates.KEY)) {
            return StateSpaceForm.matrix(json, "eigenvalues", HiddenStates.order(json), 2);
        }
        int listed = coefficients instanceof Factors factors
                ? Math.min(schema.dx(), factors.width() * schema.lags())
                : schema.dx();
        return Blocks.stack(json.matrix("eigenvalues", listed, 2), new Dense(schema.dx() - listed, 2));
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
        int inputLags = inputs.isEmpty() ? 1 : json.integer("inputLags", 1);
        boolean feedthrough = !inputs.isEmpty() && json.has("feedthrough");
        Map<String, List<String>> levels = new LinkedHashMap<>();
        if (json.has("levels")) {
            JsonObject known = json.object("levels");
            known.asMap().keySet().forEach(column -> levels.put(column, known.strings(column)));
        }
        return located(() -> new Schema(
                        Schema.inputColumns(inputs, new Lags(1, inputLags, feedthrough)),
                        features,
                        targets,
                        lags,
                        inputLags,
                        feedthrough)
                .with(new Categories(levels)));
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
        return located(() -> new Settings(
                new Recipe(Catalogue.named(label), rank, penalty), sigma, delta, intercept, standardize, false, false));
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

    /** Adds the file's name to a constructor's refusal. */
    private <T> T located(Supplier<T> construction) {
        try {
            return construction.get();
        } catch (IllegalArgumentException e) {
            throw json.error(String.valueOf(e.getMessage()));
        }
    }
}
