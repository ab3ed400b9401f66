package org.rankfit.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.rankfit.Matrix;
import org.rankfit.device.Backend;
import org.rankfit.internal.io.Json;

class PlanTest {
    private static final double L = Math.log(20);

    /** The 95% point of χ² with 16 degrees of freedom, from tables. */
    private static final double CHI_SQUARED = 26.296;

    @AutoClose
    private final Backend backend = Backend.named("ejml");

    private static SweepSpec.Builder spec(String scenario) {
        return SweepSpec.builder()
                .with("scenario", scenario)
                .with("dx", 4)
                .with("n", 100)
                .with("rank", 2)
                .with("decay", 1)
                .with("sigma", 2)
                .with("estimators", "lse")
                .with("trials", 2000);
    }

    private static void assertWarns(Plan plan, String words) {
        assertTrue(plan.warnings().stream().anyMatch(w -> w.contains(words)), plan.warnings()::toString);
    }

    @Test
    void leastSquaresNeedsWhatItsChiSquaredLawSays() throws IOException {
        // For large n, n ‖Ā − A‖² / σ² is χ² with dx · dy degrees of freedom.
        Plan plan = Plan.of(backend, spec("regression").build(), 0.01);
        assertEquals(1, (double) plan.samplesSimulated().orElseThrow() / (4 * CHI_SQUARED / 1e-4), 0.06);
        assertEquals(
                Math.ceil(4 * (8 + L) * Math.log(2) / 32e-4),
                plan.samplesLowerBound().value());
        assertEquals(2, plan.optimalRank());
        assertEquals(4 * (8 + L) / 100, plan.errorFloor().value(), 1e-12);
        assertTrue(plan.warnings().isEmpty());
    }

    @Test
    void ownMatrixAndDesignGrowWithTheDesignsCovariance() throws IOException {
        // XᵀX/n = 25 I
        Matrix x = Matrix.of(new double[][] {{10, 0, 0, 0}, {0, 10, 0, 0}, {0, 0, 10, 0}, {0, 0, 0, 10}});
        Plan plan = Plan.of(
                backend,
                spec("regression")
                        .with("n", 4)
                        .with("design", x)
                        .with("matrix", x)
                        .with("rank", 4)
                        .build(),
                0.01);
        assertEquals(1, (double) plan.samplesSimulated().orElseThrow() / (4 * CHI_SQUARED / 25e-4), 0.06);
        assertWarns(plan, "fixed X");
        assertWarns(plan, "r = 4");
    }

    @Test
    void rankBelowThatOfTheMatrixCannotReachTheTarget() throws IOException {
        Matrix a = Matrix.of(new double[][] {{2, 0, 0, 0}, {0, 1, 0, 0}});
        Plan plan = Plan.of(
                backend,
                spec("regression")
                        .with("matrix", a)
                        .with("rank", 1)
                        .with("estimators", "rlse", "lse")
                        .with("trials", 20)
                        .build(),
                0.1);
        assertWarns(plan, "rlse cannot reach the target");
        assertWarns(plan, "no number of samples");
        assertTrue(plan.samplesByEstimator().get("lse").isPresent());
        Map<?, ?> json = (Map<?, ?>) Json.parse(plan.toJson(), "plan");
        assertNull(json.get("samplesSimulated"));
        assertNull(json.get("samplesLowerBound"));
        assertEquals("rlse", json.get("upperBoundEstimator"));
    }

    @Test
    void simulationOfASystemStopsAtItsLimitAndSaysSo() throws IOException {
        Plan plan = Plan.of(backend, spec("system").build(), 1e-6, 1e-3);
        assertFalse(plan.samplesSimulated().isPresent());
        assertWarns(plan, "`effort`");
        assertEquals((8 + L) / 100, plan.errorFloor().value(), 1e-12);
    }

    @Test
    void gridIsRefusedWithItsAxis() throws IOException {
        SweepSpec grid = spec("regression").with("n", 10, 20).build();
        Exception refusal = assertThrows(IllegalArgumentException.class, () -> Plan.of(backend, grid, 0.1));
        assertTrue(refusal.getMessage().endsWith("one value for n"));
    }
}
