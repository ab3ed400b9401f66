package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.io.Predictor;

/**
 * Models that release 0.2 saved. Every later version must read them, so never change the files. The expected values
 * come from the law that each was fitted to.
 */
class FormatTwoTest {
    /** yield = 1 + 2 dose, plus 3 on loam and minus 1 on sand. */
    @ParameterizedTest
    @ValueSource(strings = {"categories.json", "regression.npz"})
    void categories(String name, @TempDir Path folder) throws Exception {
        Fit fit = load(name);
        assertEquals(Map.of("soil", List.of("clay", "loam", "sand")), fit.levels());
        Path rows = Files.writeString(folder.resolve("new.csv"), "soil,dose\nsand,1\nclay,2\nloam,0\n");
        assertArrayEquals(
                new double[] {2, 5, 4}, Predictor.of(fit).predict(rows).values().toRowMajor(), 1e-12);
    }

    /** level[t+1] = level[t]/2 + valve[t] + 2 valve[t−1] + valve[t+1]/4. */
    @Test
    void inputLagsAndFeedthrough() throws Exception {
        SystemFit fit = (SystemFit) load("input-lags.json");
        assertEquals(2, fit.inputLags());
        assertArrayEquals(new double[] {0.25, 1.125, 2.5625, 1.28125}, response(fit.impulseResponse(3)), 1e-12);
    }

    /** z[t+1] = 0.8 z[t] + valve[t], and level = 2 z plus noise of 0.02, every half unit of time. */
    @Test
    void hiddenStates() throws Exception {
        SystemFit fit = (SystemFit) load("hidden-states.json");
        assertEquals(1, fit.stateSpace().order());
        assertEquals(0.5, fit.sampleTime());
        assertArrayEquals(new double[] {0, 2, 1.6, 1.28}, response(fit.impulseResponse(3)), 2e-3);
    }

    /** level[t+1] = level[t]/2 + 1, and a second state that is twice the first. */
    @Test
    void aSystemInFactors() throws Exception {
        SystemFit fit = (SystemFit) load("system.npz");
        assertEquals(List.of("level", "double"), fit.targets());
        assertArrayEquals(new double[] {0.5, 0, 0, 0}, fit.eigenvalues().toRowMajor(), 1e-12);
        assertArrayEquals(
                new double[] {5, 10, 3.5, 7},
                fit.forecast(Matrix.of(new double[][] {{8, 16}}), 2).toRowMajor(),
                1e-12);
    }

    /** Its only column after the steps. */
    private static double[] response(Response response) {
        Matrix table = response.values();
        return IntStream.range(0, table.rows())
                .mapToDouble(step -> table.get(step, 1))
                .toArray();
    }

    private Fit load(String name) throws Exception {
        return Fit.load(Path.of(getClass().getResource("format-2/" + name).toURI()));
    }
}
