package org.rankfit.internal.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.io.JsonObject;

/**
 * The time between two instants of a system.
 *
 * @param unit such as "s" or "month"; empty if only the user knows it
 */
public record SampleTime(double size, String unit) implements Part {
    private static final SampleTime ONE_STEP = new SampleTime(1, "step");

    public SampleTime {
        Checks.positive("the sample time", size);
    }

    /** Without one, time is counted in steps. */
    public static SampleTime of(Model model) {
        return model.part(SampleTime.class).orElse(ONE_STEP);
    }

    /** The unit, for a label. */
    public String label() {
        return unit.isEmpty() ? "unit of time" : unit;
    }

    @Override
    public void write(Map<String, @Nullable Object> json) {
        json.put("sampleTime", size);
        json.put("timeUnit", unit);
    }

    static @Nullable SampleTime read(JsonObject json, Model model) {
        if (!json.has("sampleTime") || !model.schema().isSystem()) {
            return null;
        }
        double size = json.number("sampleTime");
        if (!(size > 0)) {
            throw json.error("\"sampleTime\" must be above 0, but is " + size);
        }
        return new SampleTime(size, json.has("timeUnit") ? json.string("timeUnit") : "");
    }
}
