package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.internal.ejml.EjmlEngine;
import org.rankfit.internal.io.Json;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.sweep.Spec;
import org.rankfit.internal.sweep.TrialErrors;

/** Whole sweeps against the ejml backend, trial by trial. */
class SweepParityTest extends OnDevice {
    private static final String COMMON = "'rank': 3, 'sigma': 0.1, 'seed': 5, 'trials': 3, ";
    private static final String DIRECT = "'estimators': ['lse', 'rlse', 'tlse', 'tlse-sharp', 'rrr', 'rsc'], ";
    private static final String REGRESSION = "'scenario': 'regression', 'decay': 1, ";

    /** Reads a spec's keys, written with single quotes. */
    static Spec spec(String keys) throws IOException {
        return Spec.of(JsonObject.of(Json.parse("{" + keys.replace('\'', '"') + "}", "spec"), "spec"), null);
    }

    static void assertSameTrials(Engine engine, Spec spec) {
        try (Engine reference = new EjmlEngine(1)) {
            spec.cells().forEach(cell -> {
                double[][] expected = TrialErrors.squared(reference, cell, spec.methods());
                double[][] actual = TrialErrors.squared(engine, cell, spec.methods());
                for (int m = 0; m < expected.length; m++) {
                    for (int t = 0; t < expected[m].length; t++) {
                        String where = spec.methods().get(m) + ", trial " + t + " of " + cell.values();
                        assertTrue(expected[m][t] > 0, where);
                        assertEquals(expected[m][t], actual[m][t], 1e-8 * expected[m][t], where);
                    }
                }
            });
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                DIRECT + REGRESSION + "'dx': [32, 33, 50, 64, 65, 150], 'n': 1000",
                DIRECT + REGRESSION + "'dx': [7, 40], 'dy': [5, 70], 'n': 300, 'knownSigma': false",
                DIRECT + REGRESSION
                        + "'dx': 12, 'n': [8, 300], 'sampling': 'explicit', 'noise': ['gaussian', 'uniform', 'rademacher']",
                DIRECT + "'scenario': 'system', 'decay': 0.3, 'dx': [8, 50], 'n': 300",
                DIRECT + "'scenario': 'alignment', 'decay': 1, 'dx': 20, 'n': 200, 'shift': 4",
                REGRESSION + "'estimators': ['shrinkage', 'nuclear', 'tnuclear'], 'dx': 9, 'dy': 6, 'n': 2000"
            })
    void eachTrialHasTheSameError(String keys) throws IOException {
        assertSameTrials(engine, spec(COMMON + keys));
    }
}
