package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.rankfit.Fit;
import org.rankfit.SystemFit;
import org.rankfit.internal.io.Json;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.io.Table;

/** What is done with a system's model: responses, exports, intervals and validation. */
class PlantCommandsTest extends Scratch {
    private static final Path LOG = Path.of("examples/plant.csv");
    private static final Path SECOND_DAY = Path.of("examples/plant-day2.csv");

    /** s[t+1] = s[t]/2 + u[t] + 2 u[t−1]. */
    private static final String DELAYED = "s,u|0,1|4,0|4,2|4,-1|5,4|4.5,0|10.25,1";

    private Path model(Object... args) {
        Path model = folder.resolve("model.json");
        with(args, "--out", model).output();
        return model;
    }

    private Path jacket(Object... more) {
        Object[] args = {
            "identify",
            "--states",
            LOG,
            "--state-columns",
            "jacket",
            "--input-columns",
            "heater",
            "--lags",
            2,
            "--input-lags",
            3,
            "--feedthrough",
            "--estimator",
            "lse",
            "--out",
            folder.resolve("model.json")
        };
        with(args, more).output();
        return folder.resolve("model.json");
    }

    private double[] column(Run run, String name) throws IOException {
        return Table.read(Files.writeString(folder.resolve("printed.csv"), run.output()))
                .select(List.of(name))
                .values()
                .toRowMajor();
    }

    private RealMatrix variable(Path file, String name) throws IOException {
        return MatrixUtils.createRealMatrix(
                Table.read(Path.of(file + ":" + name)).values().toArray());
    }

    /** Octave 7.3 with control 3.4: the same regression by backslash, then tf, ss, lsim and bode, with Ts = 30. */
    @Test
    void responsesAndTheExportAgreeWithOctave() throws IOException {
        double[] steps = {
            0.00190351873357, -0.00132536386177, 0.000428409515313, 0.0349193537394, 0.0820277154546, 0.131815133154
        };
        Path export = folder.resolve("plant.mat");
        Path model = jacket("--export", export);
        Run step = Run.of("response", model, "--kind", "step", "--steps", 5);
        assertTrue(step.output().startsWith("step,jacket<-heater\n0,"));
        assertArrayEquals(steps, column(step, "jacket<-heater"), 1e-10);
        double[] impulses = column(Run.of("response", model, "--kind", "impulse", "--steps", 5), "jacket<-heater");
        assertEquals(steps[5] - steps[4], impulses[5], 1e-10);

        double[][] bode = ((SystemFit) Fit.load(model))
                .frequencyResponse(new double[] {1e-4, 2e-3, 1e-2})
                .values()
                .transpose()
                .toArray();
        assertArrayEquals(new double[] {0.517663982135, 0.164786779088, 0.0187728217469}, bode[1], 1e-10);
        assertArrayEquals(new double[] {-11.2242881316, -143.215749596, -5.52957331194}, bode[2], 1e-7);
        assertEquals(1 / 60.0, column(Run.of("response", model, "--kind", "frequency"), "frequency")[199], 1e-15);

        assertEquals(30, variable(export, "Ts").getEntry(0, 0));
        RealMatrix state = MatrixUtils.createRealMatrix(4, 1);
        for (double expected : steps) {
            assertEquals(
                    expected,
                    variable(export, "C")
                            .multiply(state)
                            .add(variable(export, "D"))
                            .getEntry(0, 0),
                    1e-10);
            state = variable(export, "A").multiply(state).add(variable(export, "B"));
        }
    }

    /** statsmodels 0.13.5: VAR(y).fit(2), with forecast_interval(y[-2:], 5, alpha=0.1) and irf(3). */
    @Test
    void intervalsAndShocksAgreeWithStatsmodels() throws IOException {
        Path model = model(
                "identify", "--states", LOG, "--state-columns", "jacket,outlet", "--lags", 2, "--estimator", "lse");
        Path plot = folder.resolve("fan.svg");
        Run run = Run.of("forecast", model, "--states", LOG, "--steps", 5, "--interval", 0.9, "--plot", plot);
        assertTrue(run.output().startsWith("jacket,outlet,jacket_lower,jacket_upper,outlet_lower,outlet_upper\n"));
        assertEquals(72.875330444725, column(run, "jacket_lower")[0], 1e-9);
        assertEquals(70.554634276313, column(run, "jacket_lower")[4], 1e-9);
        assertEquals(46.775934140108, column(run, "outlet_upper")[4], 1e-9);
        assertTrue(Files.readString(plot).contains(">90% interval<"));
        Run shocks = Run.of("response", model, "--kind", "impulse", "--steps", 3);
        assertEquals(0.403394353088, column(shocks, "jacket<-outlet")[3], 1e-10);
        assertEquals(0.312363488556, column(shocks, "outlet<-jacket")[3], 1e-10);
    }

    @Test
    void aModelInFactorsHasTheResponsesOfTheWholeOne() throws IOException {
        Object[] args = {
            "identify", "--states", LOG, "--input-columns", "heater", "--lags", 2, "--estimator", "rrr", "--rank", 1
        };
        with(args, "--out", folder.resolve("model.npz")).output();
        for (String column : List.of("outlet<-heater_gain", "jacket<-heater_phase")) {
            assertArrayEquals(
                    column(Run.of("response", model(args), "--kind", "frequency", "--steps", 5), column),
                    column(
                            Run.of("response", folder.resolve("model.npz"), "--kind", "frequency", "--steps", 5),
                            column),
                    1e-8);
        }
    }

    @Test
    void aForecastTakesPastInputsFromEitherFile() throws IOException {
        Path log = file("log.csv", DELAYED);
        Path model = model(
                "identify",
                "--states",
                log,
                "--input-columns",
                "u",
                "--input-lags",
                2,
                "--estimator",
                "lse",
                "--no-intercept");
        Object[] args = {"forecast", model, "--steps", 2, "--states"};
        Run fromLog = with(args, log, "--inputs", file("plan.csv", "u|1|3"));
        assertCsv(fromLog, "s", 6.125, 8.0625);
        assertEquals("", fromLog.err());
        Path states = file("s.csv", "s|4.5|10.25");
        assertCsv(with(args, states, "--inputs", file("all.csv", "u|0|1|3")), "s", 6.125, 8.0625);
        with(args, states, "--inputs", folder.resolve("plan.csv")).assertRefused("last 2 instants", "'u'");
        Run late = with(args, log, "--inputs", file("late.csv", "u|3|5"));
        assertCsv(late, "s", 8.125, 15.0625);
        assertTrue(late.err().contains("one step late") && late.err().contains("has 1 for 'u'"), late.err());
    }

    @Test
    void feedthroughNeedsTheInputsOfTheInstantThatItPredicts() throws IOException {
        // s[t+1] = s[t]/2 + 3 u[t+1]. The last state has no input, and would spoil the fit if it got a zero.
        Path states = file("s.csv", "s|2|4|2|7|0.5|99");
        Path model = model(
                "identify",
                "--states",
                states,
                "--inputs",
                file("u.csv", "u|5|1|0|2|-1"),
                "--feedthrough",
                "--estimator",
                "lse",
                "--no-intercept");
        Object[] args = {"forecast", model, "--steps", 2, "--states", file("now.csv", "s|0|0|8"), "--inputs"};
        assertCsv(with(args, file("plan.csv", "u|0|1|2")), "s", 7, 9.5);
        Run held = with(args, file("short.csv", "u|0|1"));
        assertCsv(held, "s", 7, 6.5);
        assertTrue(held.err().contains("last row was held"), held.err());
    }

    @Test
    void validationScoresOneStepAndAFreeRun() throws IOException {
        Path model =
                model("identify", "--states", file("fit.csv", "s|8|4|2|1"), "--estimator", "lse", "--no-intercept");
        Path out = folder.resolve("predicted.csv");
        Run run = Run.of(
                "validate",
                model,
                "--states",
                file("s.csv", "s|8|5|2|NA|4|2"),
                "--drop-missing",
                "--json",
                "--out",
                out);
        JsonObject scores = JsonObject.of(Json.parse(run.output(), "scores"), "scores");
        assertEquals(Math.sqrt((1 + 0.25) / 3), scores.object("oneStep").numbers("error")[0], TOLERANCE);
        assertEquals(Math.sqrt(1.0 / 3), scores.object("freeRun").numbers("error")[0], TOLERANCE);
        assertFalse(scores.object("whiteness").has("pValue"));
        assertArrayEquals(
                new double[] {1, 2, 5, 4, 4, 1, 3, 2, 2.5, 2, 2, 2, 2, 2, 2},
                Table.read(out).values().toRowMajor(),
                TOLERANCE);
        Run.of("validate", model, "--states", file("one.csv", "s|8")).assertRefused("nothing to predict");
        Run.of("validate", model, "--states", folder.resolve("s.csv")).assertRefused("--drop-missing");
    }

    /** examples/make-plant.py has the truth. */
    @Test
    void theExampleLeadsToItsPlant() throws IOException {
        Object[] args = {
            "identify", "--states", LOG, "--input-columns", "heater,flow", "--out", folder.resolve("model.json")
        };
        assertTrue(with(args).err().contains("try --lags auto"));
        assertTrue(Run.of("validate", folder.resolve("model.json"), "--states", SECOND_DAY)
                .output()
                .contains("are not white"));
        Path spectrum = folder.resolve("spectrum.svg");
        with(args, "--order", "auto", "--max-lags", 20, "--plot-spectrum", spectrum)
                .output();
        assertTrue(Files.readString(spectrum).contains(">threshold<"));
        SystemFit fit = (SystemFit) Fit.load(folder.resolve("model.json"));
        assertArrayEquals(
                new double[] {0.9, 0, 0.8, 0}, Arrays.copyOf(fit.eigenvalues().toRowMajor(), 4), 0.02);
        assertArrayEquals(
                new double[] {400, 0.5, 0, 0.25, -1.5},
                fit.stepResponse(400).values().toArray()[400],
                0.02);
        Path page = folder.resolve("page.html");
        Run.of("validate", folder.resolve("model.json"), "--states", SECOND_DAY, "--report", page)
                .output();
        String html = Files.readString(page);
        for (String part : List.of(
                "hidden states?", "Step response", "Impulse response", "Bode phase", "95% interval", "free run")) {
            assertTrue(html.contains(part), part);
        }
    }

    @Test
    void anUnstableModelWarnsAndABadRequestIsRefused() throws IOException {
        Path states = file("s.csv", "s|1|2|4|8.5");
        Path model = model("identify", "--states", states, "--estimator", "lse");
        assertTrue(Run.of("forecast", model, "--states", states, "--steps", 3)
                .err()
                .contains("--stable"));
        Run.of("identify", "--states", states, "--lags", "many").assertRefused("--lags", "auto");
        Run.of("identify", "--states", states, "--export", folder.resolve("a.csv"))
                .assertRefused("--export", ".mat");
        Run.of("identify", "--states", states, "--sample-time", 0).assertRefused("--sample-time");
        Run.of("forecast", model, "--states", states, "--steps", 3, "--interval", 95)
                .assertRefused("--interval");
        Path regression = model("fit", "--data", file("d.csv", "x,y|1,2|2,4|3,7"), "--targets", "y");
        Run.of("response", regression, "--kind", "step").assertRefused("regression");
    }
}
