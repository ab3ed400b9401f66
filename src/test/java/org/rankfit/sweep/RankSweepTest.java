package org.rankfit.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.Matrix;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;

/** Noise that is not white, and the rank test's row. */
class RankSweepTest {
    /** Its trace is 14. */
    private static final Matrix NOISE = Matrix.of(new double[][] {{9, 5.4, 0}, {5.4, 4, 0}, {0, 0, 1}});

    @TempDir
    Path folder;

    @OnEachBackend
    void leastSquaresHasTheErrorThatTheNoisesTraceGives(Backend backend) throws IOException {
        SweepSpec spec = regression()
                .with("sampling", "auto", "explicit")
                .with("estimators", "lse")
                .with("trials", 400)
                .build();
        // E ‖Ā − A‖² = σ² tr Σ · dx / (n − dx − 1), and ‖A‖ = 1.
        double expected = 0.01 * 14 * 4 / 35;
        for (SweepRow row : Sweep.of(spec).run(backend).rows()) {
            assertEquals(expected, row.errorMean(), 4 * row.errorSd() / 20);
            assertTrue(Double.isNaN(row.exactRankShare()));
        }
    }

    @Test
    void theTestKeepsItsLevelWhereRscDoesNotAndAFinishedSweepKeepsTheCounts() throws IOException {
        SweepSpec spec = regression()
                .with("estimators", "rsc")
                .with("rankTest", true)
                .with("trials", 150)
                .build();
        try (Backend backend = Backend.named("ejml")) {
            Sweep sweep = Sweep.of(spec).withOutput(folder.resolve("out"));
            List<SweepRow> rows = sweep.run(backend).rows();
            assertTrue(rows.get(0).excessRankShare() > 0.15);
            SweepRow test = rows.get(1);
            assertEquals("rank-test", test.estimator());
            assertTrue(test.exactRankShare() >= 0.9);
            assertEquals(1, test.exactRankShare() + test.excessRankShare(), 1e-12);
            assertEquals(test.exactRankShare(), sweep.run(backend).rows().get(1).exactRankShare());
            assertTrue(
                    Files.readString(folder.resolve("out/summary.csv")).contains("rank_mean,rank_exact,rank_excess\n"));
        }
    }

    @OnEachBackend
    void theTestRunsOnSystemsAndOnFewRowsAndLeavesOtherRowsAsTheyWere(Backend backend) throws IOException {
        SweepSpec.Builder system =
                regression().with("scenario", "system").with("dx", 3).with("n", 300);
        SweepSpec.Builder wide = regression().with("dx", 12).with("n", 10).with("sigma", 0);
        for (SweepSpec.Builder builder : List.of(system, wide)) {
            builder.with("estimators", "lse").with("delta", 1e-4).with("trials", 4);
            double error = Sweep.of(builder.build()).run(backend).rows().get(0).errorMean();
            List<SweepRow> rows = Sweep.of(builder.with("rankTest", true).build())
                    .run(backend)
                    .rows();
            assertEquals(error, rows.get(0).errorMean(), 1e-10 * error);
            assertEquals(1, rows.get(1).exactRankShare());
        }
    }

    @Test
    void aBadCovarianceIsRefusedByItsKey() {
        Matrix indefinite = Matrix.of(new double[][] {{1, 2}, {2, 1}});
        for (SweepSpec.Builder builder :
                List.of(regression().with("dy", 4), regression().with("noiseCovariance", indefinite))) {
            String message =
                    assertThrows(IllegalArgumentException.class, builder::build).getMessage();
            assertTrue(message.contains("noiseCovariance"), message);
        }
    }

    private static SweepSpec.Builder regression() {
        return SweepSpec.builder()
                .with("scenario", "regression")
                .with("dx", 4)
                .with("n", 40)
                .with("rank", 1)
                .with("sigma", 0.1)
                .with("decay", 1)
                .with("noiseCovariance", NOISE);
    }
}
