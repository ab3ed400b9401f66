package org.rankfit.internal.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.JsonObject;

/**
 * The principal axes of the fitted values of the standardised targets: what {@link Loadings} needs from the data.
 *
 * @param vectors dy × rank, orthonormal
 * @param deviations of the fitted values along each, 1 × rank
 * @param shares of the targets' variance that each explains, 1 × rank
 * @param centre the features' means, or zeros without an intercept; 1 × dx
 * @param featureScales their deviations about that centre
 * @param targetScales the same for the targets, with 1 for a constant one
 */
public record FittedAxes(
        Dense vectors, Dense deviations, Dense shares, Dense centre, Dense featureScales, Dense targetScales)
        implements Part {
    @Override
    public void write(Map<String, @Nullable Object> json) {
        json.put("directionVectors", vectors);
        json.put("directionDeviations", deviations);
        json.put("directionShares", shares);
        json.put("featureCentre", centre);
        json.put("featureScales", featureScales);
        json.put("targetScales", targetScales);
    }

    static @Nullable FittedAxes read(JsonObject json, Model model) {
        if (!json.has("directionVectors")) {
            return null;
        }
        int rank = model.figures().rank();
        int dx = model.schema().dx();
        int dy = model.schema().dy();
        return new FittedAxes(
                json.matrix("directionVectors", dy, rank),
                json.matrix("directionDeviations", 1, rank),
                json.matrix("directionShares", 1, rank),
                json.matrix("featureCentre", 1, dx),
                json.matrix("featureScales", 1, dx),
                json.matrix("targetScales", 1, dy));
    }
}
