package org.rankfit.internal.model;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.rank.SignalRank;
import org.rankfit.internal.rank.SignalRank.Step;

/**
 * The rank test of a fit that asked for it.
 *
 * @param result null if there were too few rows to run it
 */
public record Signal(@Nullable SignalRank result) implements Part {
    public List<Step> steps() {
        return result == null ? List.of() : result.steps();
    }

    @Override
    public void write(Map<String, @Nullable Object> json) {
        json.put("signalRank", result == null ? null : result.rank());
        json.put("rankPValues", steps().stream().mapToDouble(Step::pValue).toArray());
        json.put("rankStrengths", steps().stream().mapToDouble(Step::strength).toArray());
        json.put("noiseless", result != null && result.noiseless());
    }

    static @Nullable Signal read(JsonObject json, Model model) {
        if (!json.has("signalRank")) {
            return json.has("rankPValues") ? new Signal(null) : null;
        }
        int rank = json.integer("signalRank");
        double[] pValues = json.numbers("rankPValues");
        if (rank < 0 || rank > Math.min(pValues.length, model.schema().dy())) {
            throw json.error("\"signalRank\" must be from 0 to the number of \"rankPValues\", but is " + rank);
        }
        double[] strengths = json.numbers("rankStrengths", pValues.length);
        return new Signal(new SignalRank(
                rank,
                IntStream.range(0, pValues.length)
                        .mapToObj(i -> new Step(pValues[i], strengths[i]))
                        .toList(),
                json.bool("noiseless", false)));
    }
}
