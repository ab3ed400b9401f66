package org.rankfit.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.summary.Schema;

/**
 * What prediction intervals need. With d = [features | inputs] − centre, the error of target j in a new row has the
 * variance noise_j² (1 + centreLeverage + ‖d_inputs · inputLeverage‖²) + estimate_j² ‖d · leverage‖².
 *
 * @param degrees of freedom of the levels; infinite if σ was given
 * @param noise each target's noise level, 1 × dy
 * @param estimate the level that the error of A adds at a leverage of 1, 1 × dy. For least squares it is the noise's
 * @param centre the regressors' means, or zeros without an intercept, as a row
 * @param leverage a row for each regressor; or, if {@code diagonal}, the diagonal of such a matrix, as a row
 * @param inputLeverage a row for each input
 */
public record Intervals(
        double degrees,
        Dense noise,
        Dense estimate,
        Dense centre,
        double centreLeverage,
        Dense leverage,
        boolean diagonal,
        Dense inputLeverage)
        implements Serializable {
    /** How many standard deviations an interval of this probability reaches to either side. */
    public double quantile(double probability) {
        return Student.halfWidth(Checks.probability("the interval's probability", probability), degrees);
    }

    /** The standard deviation of each prediction's error, for rows of [features | inputs]. */
    public Dense deviations(Dense rows) {
        Dense offsets = rows.copy();
        double[] values = offsets.values();
        int width = centre.columns();
        Arrays.setAll(values, i -> values[i] - centre.values()[i % width]);
        int inputs = inputLeverage.rows();
        Dense byInputs = Blocks.product(Blocks.columns(offsets, width - inputs, inputs), inputLeverage);
        if (diagonal) {
            Arrays.setAll(values, i -> values[i] * leverage.values()[i % width]);
        }
        Dense byFeatures = diagonal ? offsets : Blocks.product(offsets, leverage);
        Dense deviations = new Dense(rows.rows(), noise.columns());
        for (int i = 0; i < rows.rows(); i++) {
            double unshrunk = Math.hypot(Math.sqrt(1 + centreLeverage), Blocks.norm(byInputs.row(i)));
            double distance = Blocks.norm(byFeatures.row(i));
            for (int j = 0; j < noise.columns(); j++) {
                deviations.set(i, j, Math.hypot(noise.get(0, j) * unshrunk, estimate.get(0, j) * distance));
            }
        }
        return deviations;
    }

    /** How far each interval reaches to either side, for this {@link #quantile}. */
    public Dense margins(Dense rows, double quantile) {
        Dense margins = deviations(rows);
        Arrays.setAll(margins.values(), i -> quantile * margins.values()[i]);
        if (!margins.isFinite()) {
            throw new IllegalArgumentException("an interval is too wide for a double: check the units of x");
        }
        return margins;
    }

    /** The names of the columns of {@link #limits}. */
    public static List<String> limitNames(List<String> targets) {
        return targets.stream()
                .flatMap(name -> Stream.of(name + "_lower", name + "_upper"))
                .toList();
    }

    /** Each target's lower and upper limit, side by side. */
    public static Dense limits(Dense predictions, Dense margins) {
        Dense limits = new Dense(predictions.rows(), 2 * predictions.columns());
        for (int i = 0; i < predictions.values().length; i++) {
            limits.values()[2 * i] = predictions.values()[i] - margins.values()[i];
            limits.values()[2 * i + 1] = predictions.values()[i] + margins.values()[i];
        }
        return limits;
    }

    void write(Map<String, @Nullable Object> json) {
        json.put("noiseDegrees", Double.isFinite(degrees) ? degrees : null);
        json.put("noiseLevels", noise);
        json.put("estimateLevels", estimate);
        json.put("centre", centre);
        json.put("centreLeverage", centreLeverage);
        json.put(diagonal ? "leverageScales" : "leverageFactor", leverage);
        if (inputLeverage.values().length > 0) {
            json.put("inputLeverageFactor", inputLeverage);
        }
    }

    static @Nullable Intervals read(JsonObject json, Schema schema) {
        if (!json.has("noiseLevels")) {
            return null;
        }
        double degrees = json.has("noiseDegrees") ? json.number("noiseDegrees") : Double.POSITIVE_INFINITY;
        double centreLeverage = json.number("centreLeverage");
        if (degrees < 1 || centreLeverage < 0) {
            throw json.error("\"noiseDegrees\" must be at least 1, and \"centreLeverage\" at least 0");
        }
        boolean diagonal = json.has("leverageScales");
        return new Intervals(
                degrees,
                json.matrix("noiseLevels", 1, schema.dy()),
                json.matrix("estimateLevels", 1, schema.dy()),
                json.matrix("centre", 1, schema.regressors()),
                centreLeverage,
                diagonal
                        ? json.matrix("leverageScales", 1, schema.regressors())
                        : factor(json, "leverageFactor", schema.regressors()),
                diagonal,
                json.has("inputLeverageFactor")
                        ? factor(json, "inputLeverageFactor", schema.du())
                        : new Dense(schema.du(), 0));
    }

    private static Dense factor(JsonObject json, String key, int rows) {
        return json.matrix(key, rows, json.matrix(key).columns());
    }
}
