package org.rankfit.internal.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.JsonObject;

/**
 * The hidden states of a system. Its eigenvalues, forecasts and responses are theirs, and the model's own terms are the lag
 * model that they were distilled from.
 *
 * @param spectrum a row with the singular values of the map from the past to the future, in units of the noise
 * @param threshold those above it count as signal
 */
public record HiddenStates(StateSpaceForm form, Dense spectrum, double threshold) implements Part {
    static final String KEY = "stateSpace";

    @Override
    public void write(Map<String, @Nullable Object> json) {
        json.put(KEY, form.toJson());
        json.put("orderSpectrum", spectrum.values());
        json.put("orderThreshold", threshold);
    }

    @Override
    public int format() {
        return 2;
    }

    static @Nullable HiddenStates read(JsonObject json, Model model) {
        if (!json.has(KEY) || !model.schema().isSystem()) {
            return null;
        }
        return new HiddenStates(
                StateSpaceForm.read(json.object(KEY), order(json), model.schema()),
                Blocks.row(json.numbers("orderSpectrum")),
                json.number("orderThreshold"));
    }

    static int order(JsonObject json) {
        int order = json.object(KEY).integer("order");
        if (order < 0) {
            throw json.error("\"order\" must be at least 0, but is " + order);
        }
        return order;
    }
}
