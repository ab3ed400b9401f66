package org.rankfit.internal.model;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.summary.Schema;

/**
 * z[t+1] = A z[t] + B u[t] + K e[t] + stateIntercept, and x[t] = C z[t] + D u[t] + e[t] + outputIntercept. The intercepts
 * are rows.
 */
public record StateSpaceForm(Dense a, Dense b, Dense c, Dense d, Dense k, Dense stateIntercept, Dense outputIntercept)
        implements Serializable {
    /** A system's hidden states, or else the companion form of its lags. */
    public static StateSpaceForm of(Model model) {
        return model.part(HiddenStates.class).map(HiddenStates::form).orElseGet(() -> companion(model));
    }

    /** z[t] = [x[t] − D u[t] − e[t]; x[t−1] … x[t−P+1]; u[t−1] … u[t−Q+1]]. */
    private static StateSpaceForm companion(Model model) {
        Schema schema = model.schema();
        int states = schema.dy();
        int inputs = schema.inputNames().size();
        int olderInputs = inputs * (schema.inputLags() - 1);
        int order = schema.dx() + olderInputs;
        Checks.elements("the companion matrix", order, order);
        Dense effects = model.terms().inputCoefficients();
        Dense a = new Dense(order, order);
        Blocks.put(a, 0, 0, model.denseCoefficients());
        Blocks.put(a, 0, schema.dx(), Blocks.columns(effects, Math.min(inputs, effects.columns()), olderInputs));
        for (int i = states; i < schema.dx(); i++) {
            a.set(i, i - states, 1);
        }
        for (int i = schema.dx() + inputs; i < order; i++) {
            a.set(i, i - inputs, 1);
        }
        Dense k = Blocks.columns(a, 0, states);
        Dense d = schema.feedthrough()
                ? Blocks.columns(effects, schema.du() - inputs, inputs)
                : new Dense(states, inputs);
        Dense b = Blocks.product(k, d);
        for (int j = 0; j < inputs; j++) {
            for (int i = 0; i < states; i++) {
                b.set(i, j, b.get(i, j) + effects.get(i, j));
            }
            if (olderInputs > 0) {
                b.set(schema.dx() + j, j, 1);
            }
        }
        Dense c = new Dense(states, order);
        Blocks.put(c, 0, 0, Dense.identity(states));
        Dense intercept = new Dense(1, order);
        Blocks.put(intercept, 0, 0, model.terms().intercept());
        return new StateSpaceForm(a, b, c, d, k, intercept, new Dense(1, states));
    }

    public int order() {
        return a.rows();
    }

    Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("order", order());
        json.put("A", a);
        json.put("B", b);
        json.put("C", c);
        json.put("D", d);
        json.put("K", k);
        json.put("stateIntercept", stateIntercept.values());
        json.put("outputIntercept", outputIntercept.values());
        return json;
    }

    static StateSpaceForm read(JsonObject json, int order, Schema schema) {
        int states = schema.dy();
        int inputs = schema.inputNames().size();
        return new StateSpaceForm(
                matrix(json, "A", order, order),
                matrix(json, "B", order, inputs),
                matrix(json, "C", states, order),
                matrix(json, "D", states, inputs),
                matrix(json, "K", order, states),
                Blocks.row(json.numbers("stateIntercept", order)),
                Blocks.row(json.numbers("outputIntercept", states)));
    }

    /** JSON cannot say how wide a matrix without rows is. */
    static Dense matrix(JsonObject json, String key, int rows, int columns) {
        return rows == 0 ? new Dense(0, columns) : json.matrix(key, rows, columns);
    }
}
