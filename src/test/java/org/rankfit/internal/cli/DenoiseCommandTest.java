package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class DenoiseCommandTest extends Scratch {
    /** Its singular values are 4 and 2, and the first belongs to the matrix of twos. */
    private Object[] denoise() throws IOException {
        return new Object[] {"denoise", file("m.csv", "a,b|3,1|1,3")};
    }

    @Test
    void eachRuleKeepsTheLargeValue() throws IOException {
        assertCsv(with(denoise(), "--threshold", 3), "a,b", 2, 2, 2, 2);
        assertCsv(with(denoise(), "--rank", 1), "a,b", 2, 2, 2, 2);
        // 0.5 (2√2 + √(2 log 20)) = 2.638.
        Run run = with(denoise(), "--sigma", 0.5);
        assertCsv(run, "a,b", 2, 2, 2, 2);
        assertEquals("kept 1 of 2 singular values, those above 2.638\n", run.err());
    }

    @Test
    void aModelStandsForItsCoefficients() throws IOException {
        Path model = folder.resolve("model.json");
        Path data = file("d.csv", "a,b,y,z|1,0,3,1|0,1,1,3|1,1,4,4");
        leastSquares("fit", "--data", data, "--targets", "y,z", "--no-intercept", "--out", model);
        assertCsv(Run.of("denoise", model, "--rank", 1), "a,b", 2, 2, 2, 2);
    }

    @Test
    void exactlyOneRuleIsNeeded() throws IOException {
        with(denoise()).assertRefused("exactly one");
        with(denoise(), "--rank", 1, "--sigma", 1).assertRefused("exactly one");
        with(denoise(), "--rank", 3).assertRefused("at most 2");
        with(denoise(), "--rank", 1, "--delta", 0.1).assertRefused("--sigma");
    }
}
