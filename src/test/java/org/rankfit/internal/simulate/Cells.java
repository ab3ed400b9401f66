package org.rankfit.internal.simulate;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.rankfit.internal.io.Json;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.sweep.Spec;

/** Small specs for tests, as changes to one regression cell. Single quotes stand for double ones, and null removes. */
public final class Cells {
    private static final String BASE =
            "'scenario': 'regression', 'dx': 6, 'dy': 4, 'n': 40, 'rank': 2, 'sigma': 0.3, 'decay': 1, 'trials': 5,"
                    + " 'estimators': ['lse', 'tlse']";

    private Cells() {}

    public static String json(String changes) {
        Map<String, Object> keys = new LinkedHashMap<>(parse(BASE));
        keys.putAll(parse(changes));
        return Json.toText(keys);
    }

    public static Spec spec(String changes) {
        try {
            return Spec.of(JsonObject.of(Json.parse(json(changes), "spec"), "spec"), null);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Cell cell(String changes) {
        return spec(changes).cells().get(0);
    }

    /** A matrix as a spec spells it. */
    public static String inline(double[][] rows) {
        return Json.toText(Map.of("rows", rows));
    }

    private static Map<String, Object> parse(String keys) {
        return JsonObject.of(Json.parse("{" + keys.replace('\'', '"') + "}", "spec"), "spec")
                .asMap();
    }
}
