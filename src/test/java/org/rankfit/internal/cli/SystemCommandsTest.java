package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rankfit.Fit;
import org.rankfit.SystemFit;

class SystemCommandsTest extends Scratch {
    /** s[t+1] = s[t]/2 + u[t]. */
    private static final String DRIVEN = "s,u|8,1|5,0|2.5,2|3.25,-1|0.625,4";

    private Path save(Object... args) {
        Path model = folder.resolve("model.json");
        with(args, "--estimator", "lse", "--no-intercept", "--out", model).output();
        return model;
    }

    @Test
    void trajectoriesStayApartAndTheirColumnsAreMatchedByName() throws IOException {
        // a halves and b changes sign.
        Path first = file("1.csv", "a,b|8,1|4,-1|2,1");
        Fit fit = leastSquares("identify", "--states", first, file("2.csv", "b,z,a|3,0,100|-3,1,50"), "--no-intercept");
        assertEquals(3, fit.samples());
        assertCoefficients(fit, 0.5, 0, 0, -1);
        assertTrue(fit.warnings().get(0).contains("'z'"), fit.warnings()::toString);
        Fit unnamed = leastSquares("identify", "--states", first, file("3.csv", "100,3|50,-3"), "--no-intercept");
        assertCoefficients(unnamed, 0.5, 0, 0, -1);
        assertTrue(unnamed.warnings().get(0).contains("by position"));
        Run.of("identify", "--states", first, file("4.csv", "a,c|1,2|3,4")).assertRefused("4.csv", "'b'");
        Run.of("identify", "--states", first, file("5.csv", "7,2,3|3,4,5")).assertRefused("3 columns", "has 2");
    }

    @Test
    void aDroppedRowBreaksTheTrajectory() throws IOException {
        Fit fit = leastSquares("identify", "--states", file("s.csv", "a|8|4|NA|100|50|25"), "--drop-missing");
        assertEquals(3, fit.samples());
        assertCoefficients(fit, 0.5);
    }

    @Test
    void inputsComeFromTheirOwnFileOrFromColumns() throws IOException {
        Path both = file("both.csv", DRIVEN);
        Path states = file("s.csv", "s|8|5|2.5|3.25|0.625");
        for (Fit fit : List.of(
                leastSquares("identify", "--states", both, both, "--input-columns", "u"),
                leastSquares("identify", "--states", states, "--inputs", both, "--input-columns", "u"),
                leastSquares("identify", "--states", states, "--inputs", file("u.csv", "u|1|0|2|-1")))) {
            assertCoefficients(fit, 0.5);
            assertArrayEquals(
                    new double[] {1}, ((SystemFit) fit).inputCoefficients().toRowMajor(), TOLERANCE);
        }
        Object[] identify = {"identify", "--states", states, "--inputs"};
        with(identify, file("u.csv", "u|1|0|2")).assertRefused("has 5 rows", "has 3 rows");
        with(identify, file("u.csv", "u|1|0|2|1|1|1")).assertRefused("has 5 rows", "has 6 rows");
        with(identify, both, both).assertRefused("one file for each");
    }

    @Test
    void aTimeColumnIsPointedOutAndCanBeLeftOut() throws IOException {
        Path log = file("log.csv", "t,a|0,32|0.1,16|0.2,8|0.3,4|0.4,2|0.5,1");
        assertTrue(leastSquares("identify", "--states", log).warnings().get(0).contains("clock: 't'"));
        Fit fit = leastSquares("identify", "--states", log, "--state-columns", "a");
        assertCoefficients(fit, 0.5);
        assertEquals(List.of(), fit.warnings());
    }

    @Test
    void theSummaryAndPlotsShowTheEigenvalues() throws IOException {
        // Half a quarter turn: the eigenvalues are ±i/2.
        Path turn = file("turn.csv", "a,b|8,0|0,4|-2,0|0,-1|0.5,0");
        Path circle = folder.resolve("circle.svg");
        Path spectrum = folder.resolve("spectrum.svg");
        Object[] identify = {"identify", "--states", turn, "--estimator", "lse", "--no-intercept"};
        String summary =
                with(identify, "--plot", circle, "--plot-spectrum", spectrum).output();
        assertTrue(summary.matches("(?s).*spectral radius +0.50*, stable.*\\+/- 0.50*i.*"), summary);
        assertTrue(Files.readString(circle).contains("imaginary part"));
        assertTrue(Files.readString(spectrum).contains("singular value"));
    }

    @Test
    void aForecastContinuesFromTheLastRows() throws IOException {
        Path model = save("identify", "--states", file("fib.csv", "f|1|1|2|3|5|8"), "--lags", 2);
        Object[] forecast = {"forecast", model, "--steps", 3, "--states"};
        assertCsv(with(forecast, file("gap.csv", "g,f|0,NA|0,5|0,8")), "f", 13, 21, 34);
        with(forecast, file("late.csv", "f|3|NA|8")).assertRefused("line 3", "missing");
        with(forecast, file("short.csv", "f|8")).assertRefused("2 rows");
        with(forecast, folder.resolve("fib.csv"), "--inputs", "u.csv").assertRefused("no inputs");
        Run.of("predict", model, "--x", folder.resolve("fib.csv")).assertRefused("forecast");
        Run.of("forecast", model, "--states", folder.resolve("fib.csv"), "--steps", 0)
                .assertRefused("steps", "0");
    }

    @Test
    void aForecastTakesFutureInputsAloneOrAfterThePastOnes() throws IOException {
        Path model = save("identify", "--states", file("both.csv", DRIVEN), "--input-columns", "u");
        Object[] forecast = {"forecast", model, "--states", file("s.csv", "s|0|0|0|4"), "--steps", 2};
        for (String inputs : List.of("u|10|20", "u|9|9|9|10|20", "u|9|9|9|10|20|9")) {
            assertCsv(with(forecast, "--inputs", file("u.csv", inputs)), "s", 12, 26);
        }
        with(forecast, "--inputs", file("u.csv", "u|1|2|3")).assertRefused("has 3 rows", "needs 2", "or 5");
        with(forecast).assertRefused("--inputs");
    }
}
