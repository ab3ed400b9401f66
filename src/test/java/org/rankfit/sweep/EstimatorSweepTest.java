package org.rankfit.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.device.Backend;
import org.rankfit.testing.TestBackends;

/** What an estimator's own settings and revision mean to a sweep. */
class EstimatorSweepTest {
    private final Backend backend = TestBackends.shared("ejml");

    @TempDir
    Path folder;

    private SweepSpec spec(String keys) throws IOException {
        String json = "{'dx': 4, 'rank': 2, 'decay': 1, 'trials': 20, " + keys + "}";
        return SweepSpec.load(Files.writeString(folder.resolve("spec.json"), json.replace('\'', '"')));
    }

    private List<Double> errors(String keys) throws IOException {
        return Sweep.of(spec(keys)).run(backend).rows().stream()
                .map(SweepRow::errorMean)
                .toList();
    }

    @Test
    void aPenaltyIsAnAxisForThoseThatTakeOne() throws IOException {
        List<Double> errors = errors(
                "'scenario': 'regression', 'n': 40, 'sigma': 0.3, 'estimators': ['ridge', 'lse'], 'penalty': [1e-9, 1e12]");
        assertEquals(errors.get(1), errors.get(0), 1e-9);
        assertEquals(1, errors.get(2), 1e-9);
        assertEquals(errors.get(1), errors.get(3));
    }

    /** The states scale with σ, so XᵀX is about n σ² I, and this penalty about halves the estimate. */
    @Test
    void aSystemsPenaltyIsInTheUnitsOfItsStates() throws IOException {
        double error = errors("'scenario': 'system', 'n': 4000, 'sigma': 0.01, 'estimators': ['ridge'], 'penalty': 0.5")
                .get(0);
        assertEquals(0.25, error, 0.03);
    }

    @Test
    void aFolderOfAnEarlierShrinkageSaysSoInEveryLaterRun() throws IOException {
        Path out = folder.resolve("out");
        Sweep sweep = Sweep.of(spec("'scenario': 'regression', 'n': [30, 40, 50], 'sigma': 0.3"))
                .withOutput(out);
        Sweep stopping = sweep.withProgress((done, total) -> {
            if (done > 0) {
                throw new CancellationException();
            }
        });
        assertThrows(CancellationException.class, () -> stopping.run(backend));
        // Release 0.1 wrote no revisions.
        Path state = out.resolve(".checkpoint/state.json");
        Files.writeString(state, Files.readString(state).replace("\"revisions\"", "\"unread\""));
        for (int run = 0; run < 2; run++) {
            assertEquals(
                    1,
                    sweep.run(backend).warnings().stream()
                            .filter(warning -> warning.contains("shrinkage has changed") && warning.contains("mix"))
                            .count());
            assertTrue(Files.readString(out.resolve("run.json")).contains("shrinkage has changed"));
        }
        assertFalse(String.join(" ", sweep.withOverwrite(true).run(backend).warnings())
                .contains("has changed"));
    }
}
