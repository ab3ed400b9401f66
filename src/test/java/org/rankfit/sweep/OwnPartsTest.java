package org.rankfit.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.device.Backend;
import org.rankfit.device.DeviceBatch;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.TestBackends;

/** Sweeps with the user's own generator, estimators and metric. */
class OwnPartsTest {
    private static final Backend EJML = TestBackends.shared("ejml");
    private static final String REGRESSION = "'scenario': 'regression', 'dx': 5, 'dy': 4, 'n': 70, ";
    private static final TrialEstimator BY_QR =
            t -> t.features().solveByQr(t.targets()).transpose();

    /** Uniform noise of variance 1/12 on standard normal features. */
    private static final TrialGenerator UNIFORM = t -> {
        DeviceBatch x = t.randomNormal(40, 5);
        return t.withData(
                x,
                x.times(t.coefficients().transpose())
                        .plus(t.randomUniform(40, 4).plus(-0.5)));
    };

    private static Sweep sweep(String keys, int trials) throws IOException {
        String json = "{" + keys + ", 'rank': 2, 'sigma': 0.1, 'decay': 0.5, 'seed': 3, 'trials': " + trials + "}";
        return Sweep.of(SweepSpec.fromJson(json.replace('\'', '"')));
    }

    private static Sweep leastSquares(int trials) throws IOException {
        return sweep(REGRESSION + "'estimators': ['lse']", trials);
    }

    private static void assertAlike(SweepRow expected, SweepRow actual) {
        assertEquals(0, actual.failed(), actual.toString());
        assertEquals(expected.errorMean(), actual.errorMean(), 1e-7 * expected.errorMean(), actual.toString());
        assertEquals(expected.errorMax(), actual.errorMax(), 1e-7 * expected.errorMax(), actual.toString());
        assertEquals(expected.rankMean(), actual.rankMean(), actual.toString());
    }

    @OnEachBackend
    void theSpecsEstimatorsSeeTheTrialsOfExplicitSampling(Backend backend) throws IOException {
        for (String keys : List.of(
                REGRESSION + "'covariance': 'squares', 'knownSigma': [true, false]",
                "'scenario': 'system', 'dx': 4, 'n': 150",
                "'scenario': 'alignment', 'dx': 4, 'n': 30, 'shift': 1")) {
            Sweep plain = sweep(keys + ", 'sampling': 'explicit', 'estimators': ['lse', 'tlse', 'rlse', 'rsc']", 3);
            List<SweepRow> expected = plain.run(EJML).rows();
            List<SweepRow> actual =
                    plain.withEstimator("qr", BY_QR).run(backend).rows();
            for (int cell = 0; cell < expected.size() / 4; cell++) {
                for (int m = 0; m < 5; m++) {
                    assertAlike(expected.get(4 * cell + m % 4), actual.get(5 * cell + m));
                }
                assertEquals("qr", actual.get(5 * cell + 4).estimator());
            }
        }
    }

    @OnEachBackend
    void aTrialDependsOnNeitherTheBackendNorItsNeighbours(Backend backend) throws IOException {
        TrialEstimator noisy = t -> t.coefficients().plus(t.randomNormal(4, 5));
        Sweep sweep = leastSquares(11).withGenerator("uniform", UNIFORM);
        try (Backend single = Backend.named("ejml", 1)) {
            List<SweepRow> alone =
                    sweep.withEstimator("noisy", noisy).run(single).rows();
            List<SweepRow> among = sweep.withEstimator("other", noisy)
                    .withEstimator("noisy", noisy)
                    .run(backend)
                    .rows();
            assertAlike(alone.get(0), among.get(0));
            assertAlike(alone.get(1), among.get(2));
            assertNotEquals(among.get(1).errorMean(), among.get(2).errorMean());
        }
    }

    /** E‖Â − A‖² = σ² dy dx / (n − dx − 1) for standard normal features. */
    @Test
    void leastSquaresHasItsKnownRiskOnGeneratedTrials() throws IOException {
        SweepRow row = leastSquares(2000)
                .withGenerator("uniform", t -> UNIFORM.generate(t.withCoefficients(t.randomNormal(4, 5))))
                .withMetric("squares", (estimate, t) -> {
                    DeviceBatch gap = estimate.minus(t.coefficients());
                    return gap.timesEach(gap).sum();
                })
                .run(EJML)
                .rows()
                .get(0);
        assertEquals(4 * 5 / 12.0 / 34, row.errorMean(), 4 * row.errorSd() / Math.sqrt(2000));
    }

    @Test
    void failuresAreCountedAndAMetricMayBeNegative() throws IOException {
        SweepRow row = leastSquares(200)
                .withEstimator("coin", t -> t.coefficients()
                        .timesEach(t.randomNormal(1, 1).sqrt()))
                .withMetric("constant", (estimate, t) -> estimate.constant(-2))
                .run(EJML)
                .rows()
                .get(1);
        assertEquals(100, (double) row.failed(), 30);
        assertEquals(List.of(-2.0, -2.0, 2.0), List.of(row.errorMean(), row.errorMax(), row.rankMean()));
    }

    @Test
    void aFolderKnowsThePartsByName(@TempDir Path out) throws IOException {
        List<Long> progress = new ArrayList<>();
        Sweep sweep = leastSquares(5)
                .withGenerator("uniform", UNIFORM)
                .withEstimator("by QR", BY_QR)
                .withMetric("spectral", (estimate, t) -> estimate.minus(t.coefficients())
                        .spectralNorm())
                .withOutput(out)
                .withPerTrial(true)
                .withProgress((done, total) -> progress.add(done));
        SweepRow first = sweep.run(EJML).rows().get(1);
        assertEquals(5, progress.get(progress.size() - 1));
        assertAlike(first, sweep.run(EJML).rows().get(1));
        assertEquals(
                5,
                Files.readAllLines(out.resolve("trials.csv")).stream()
                        .filter(line -> line.contains(",by QR,"))
                        .count());
        assertTrue(Files.readString(out.resolve("run.json")).contains("\"uniform\""));
        assertTrue(Files.readString(out.resolve("report.html")).contains("mean spectral"));
        assertThrows(IllegalArgumentException.class, () -> sweep.withGenerator("other", UNIFORM)
                .run(EJML));
    }

    @Test
    void mistakesAreNamed() throws IOException {
        Sweep sweep = leastSquares(3);
        assertRefused("already has", () -> sweep.withEstimator("lse", BY_QR));
        assertRefused("a name must", () -> sweep.withEstimator("=a,b", BY_QR));
        assertRefused("do not fit in memory", () -> sweep("'scenario': 'regression', 'dx': 5, 'n': 1e12", 1)
                .withEstimator("qr", BY_QR));
        assertRefused("the estimate of t must be 4 x 5, but is 5 x 4", () -> sweep.withEstimator(
                        "t", t -> t.coefficients().transpose())
                .run(EJML));
        assertRefused("the metric m must be 1 x 1", () -> sweep.withMetric("m", (estimate, t) -> estimate)
                .run(EJML));
        assertRefused(
                "targets must be 70 x 4", () -> sweep.withGenerator("g", t -> t.withData(t.features(), t.features()))
                        .run(EJML));
    }

    private static void assertRefused(String cause, Executable work) {
        String message = assertThrows(IllegalArgumentException.class, work).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
