package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.rankfit.Samples.assertRefused;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.small;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.testing.TestBackends;

/** The files in format-1/ were written by version 0.1. Every later version must read them, so never change them. */
class ModelFileTest {
    private static Path fixture(String name) throws Exception {
        return Path.of(ModelFileTest.class.getResource("format-1/" + name).toURI());
    }

    @Test
    void aRegressionOfFormatOneOpens() throws Exception {
        // Fitted at σ = 0.01 to gain = 1 + 2 dose − age and cost = 4 dose − 2 age.
        Fit fit = Fit.load(fixture("regression.json"));
        assertEquals(List.of("dose", "age"), fit.features());
        assertEquals(Estimator.thresholded(), fit.estimator());
        assertEquals(1, fit.rank());
        assertEquals(0.01, fit.sigma().orElseThrow());
        assertArrayEquals(new double[] {5}, fit.singularValues(), 1e-12);
        assertArrayEquals(
                new double[] {16, 30},
                fit.predict(Matrix.of(new double[][] {{10, 5}})).toRowMajor(),
                1e-12);
        assertEquals(0.95, fit.errorBound().orElseThrow().probability());
    }

    @Test
    void aSystemOfFormatOneOpens() throws Exception {
        // Fitted to level[t+1] = level[t] − 0.5 level[t−1] + 2 valve[t] + 3, whose roots are (1 ± i)/2.
        SystemFit fit = assertInstanceOf(SystemFit.class, Fit.load(fixture("system.json")));
        assertEquals(2, fit.lags());
        assertEquals(List.of("valve"), fit.inputs());
        assertArrayEquals(new double[] {0.5, 0.5, 0.5, -0.5}, fit.eigenvalues().toRowMajor(), 1e-12);
        Matrix future = fit.forecast(Matrix.of(new double[][] {{2}, {4}}), Matrix.of(new double[][] {{1}, {0}}));
        assertArrayEquals(new double[] {8, 9}, future.toRowMajor(), 1e-12);
    }

    @Test
    void aSystemWithoutInputsIsSavedWhole(@TempDir Path folder) throws IOException {
        SystemFit fit = SystemIdentification.using(Estimator.rankConstrained(1))
                .fit(TestBackends.shared("ejml"), matrix(small(1).y()));
        fit.save(folder.resolve("model.json"));
        SystemFit loaded = (SystemFit) Fit.load(folder.resolve("model.json"));
        assertEquals(fit.toJson(), loaded.toJson());
        assertEquals(fit.mode(0), loaded.mode(0));
    }

    @Test
    void addedWarningsComeFirstAndAreSaved() throws Exception {
        Fit fit = Fit.load(fixture("system.json"))
                .withAddedWarnings(List.of("Second."))
                .withAddedWarnings(List.of("First."));
        SystemFit loaded = assertInstanceOf(SystemFit.class, Fit.fromJson(fit.toJson()));
        assertInstanceOf(SystemFit.class, fit);
        assertEquals(List.of("First.", "Second."), loaded.warnings());
    }

    @Test
    void aFileCutOffAnywhereIsRefused() throws Exception {
        String json = Files.readString(fixture("system.json")).strip();
        for (int length = 1; length < json.length(); length++) {
            String start = json.substring(0, length);
            assertRefused(() -> Fit.fromJson(start), "truncated");
        }
    }

    @Test
    void otherFilesAreRefusedWithTheCause() throws Exception {
        String json = Files.readString(fixture("regression.json"));
        assertRefused(() -> Fit.fromJson("{\"format\": 3}"), "format 3", "newer", "upgrade");
        assertRefused(() -> Fit.fromJson("{\"scenario\": \"system\"}"), "not a rankfit model");
        assertRefused(() -> Fit.fromJson(json.replace("\"dose\", ", "")), "coefficients", "2 x 1");
        assertRefused(() -> Fit.fromJson(json.replace("\"rank\": 1", "\"rank\": 3")), "rank", "3");
        assertRefused(() -> Fit.fromJson(json.replace("\"tlse\"", "\"lasso\"")), "the model", "lasso");
        assertEquals(
                1,
                Fit.fromJson(json.replaceFirst("\\{", "{\"added later\": [],")).rank());
    }
}
