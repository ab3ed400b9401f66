package org.rankfit.internal.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.summary.Schema;

/**
 * How far a model's numbers can be trusted, in the data's units. Each part is null where the fit has none.
 *
 * @param noiseCovariance the least-squares residuals' scatter over its degrees of freedom, dy × dy
 */
public record Uncertainty(
        @Nullable Dense noiseCovariance,
        @Nullable StandardErrors standardErrors,
        @Nullable Intervals intervals) implements Part {
    /** Refuses a model that has no intervals, and says why. */
    public static Intervals intervalsOf(Model model) {
        Uncertainty uncertainty = model.part(Uncertainty.class)
                .orElseThrow(() -> new IllegalArgumentException("this model has no intervals, as rankfit 0.1 saved it"
                        + " without its noise covariance: fit it again with this version"));
        if (uncertainty.intervals == null) {
            throw new IllegalArgumentException("this model has no intervals, as there were too few rows to leave "
                    + model.settings().recipe().method().label() + " a residual that shows its error: fit more rows,"
                    + " or use `Estimator.shrinkage()` or `Estimator.ridge()`");
        }
        return uncertainty.intervals;
    }

    @Override
    public void write(Map<String, @Nullable Object> json) {
        json.put("noiseCovariance", noiseCovariance);
        json.put("standardErrors", standardErrors == null ? null : standardErrors.coefficients());
        json.put(
                "interceptStandardErrors",
                standardErrors == null ? null : standardErrors.intercept().values());
        if (standardErrors != null && standardErrors.inputCoefficients().columns() > 0) {
            json.put("inputStandardErrors", standardErrors.inputCoefficients());
        }
        if (intervals != null) {
            intervals.write(json);
        }
    }

    static @Nullable Uncertainty read(JsonObject json, Model model) {
        if (!json.asMap().containsKey("noiseCovariance")) {
            return null;
        }
        Schema schema = model.schema();
        int dy = schema.dy();
        StandardErrors errors = json.has("standardErrors")
                ? new StandardErrors(
                        json.matrix("standardErrors", dy, schema.dx()),
                        schema.du() > 0 ? json.matrix("inputStandardErrors", dy, schema.du()) : new Dense(dy, 0),
                        Blocks.row(json.numbers("interceptStandardErrors", dy)))
                : null;
        return new Uncertainty(
                json.has("noiseCovariance") ? json.matrix("noiseCovariance", dy, dy) : null,
                errors,
                Intervals.read(json, schema));
    }
}
