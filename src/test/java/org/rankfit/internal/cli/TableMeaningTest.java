package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.SystemFit;
import org.rankfit.io.Predictor;
import org.rankfit.io.Table;
import org.rankfit.io.TableFormat;

/** Labels, codes, categories and clocks, through the commands. */
class TableMeaningTest extends Scratch {
    /** cost = 10 + 2 age + 100 smoker + 30 north + 70 south, and east first appears in the last row. */
    private static final String COSTS = "age,smoker,region,Cost|1,False,south,82|2,True,north,144|3,TRUE,south,186"
            + "|5,false,north,50|8,False,south,96|4,True,north,148|7,False,east,24";

    private static String rows(String header, int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("|", header + "|", ""));
    }

    private static void assertWarns(Fit fit, String... words) {
        String warnings = Flags.render(fit.warnings().toString());
        List.of(words).forEach(word -> assertTrue(warnings.contains(word), warnings));
    }

    @Test
    void categoriesBecomeIndicatorsThatTheModelRemembers() throws IOException {
        Path data = file("costs.csv", COSTS);
        assertWarns(leastSquares("fit", "--data", data, "--targets", "cost"), "'smoker', 'region'", "--categorical");
        for (String name : List.of("model.json", "model.npz")) {
            Path model = folder.resolve(name);
            leastSquares("fit", "--data", data, "--targets", "cost", "--categorical", "region,smoker", "--out", model);
            Fit fit = Fit.load(model);
            assertEquals(List.of("age", "smoker=True", "region=north", "region=south"), fit.features());
            assertEquals(
                    Map.of("smoker", List.of("False", "True"), "region", List.of("east", "north", "south")),
                    fit.levels());
            assertTrue(fit.toJson().matches("(?s).*\"format\" ?: 2.*"));
            assertCoefficients(fit, 2, 100, 30, 70);
            Object[] predict = {"predict", model, "--x"};
            assertCsv(with(predict, file("new.csv", "region,smoker,age|South,yes,10|east,0,0")), "Cost", 200, 10);
            assertCsv(
                    with(predict, file("coded.csv", "age,smoker=True,region=north,region=south|1,0,1,0")), "Cost", 42);
            assertCsv(
                    with(predict, file("gap.csv", "region,smoker,age|,true,1|north,true,1"), "--drop-missing"),
                    "Cost",
                    Double.NaN,
                    142);
            with(predict, file("west.csv", "region,smoker,age|west,true,1"))
                    .assertRefused("line 2", "'west'", "'region'");
        }
        Run piped = piped(
                COSTS,
                "fit",
                "--data",
                "-",
                "--targets",
                "Cost",
                "--features",
                "region,age,smoker",
                "--estimator",
                "lse",
                "--json");
        assertCoefficients(Fit.fromJson(piped.output()), 30, 70, 2, 100);
    }

    @Test
    void levelsThatAreNumbersSortByValueAndOnlyThoseOfKeptRowsCount() throws IOException {
        Path data = file("d.csv", "dose,y|10,7|2,1|9,4|2.0,1|1,NA|10,7");
        Fit fit = leastSquares("fit", "--data", data, "--targets", "y", "--categorical", "dose", "--drop-missing");
        assertEquals(List.of("dose=9", "dose=10"), fit.features());
        assertCoefficients(fit, 3, 6);
        Table table =
                Table.read(data, TableFormat.detected().withDropMissing(true).withCategorical(List.of("dose")));
        assertEquals(Matrix.of(new double[][] {{0, 1, 7}, {0, 0, 1}, {1, 0, 4}, {0, 0, 1}, {0, 1, 7}}), table.values());
    }

    @Test
    void indicatorsAreNotShrunkAwayBesideLargeUnits() throws IOException {
        Random random = new Random(3);
        Path data = file("d.csv", rows("income,smoker,cost", 200, i -> {
            double income = 5e4 + 2e4 * random.nextGaussian();
            return income + "," + (i % 3 == 0) + ","
                    + (income / 100 + (i % 3 == 0 ? 500 : 0) + 100 * random.nextGaussian());
        }));
        Run run = Run.of("fit", "--data", data, "--targets", "cost", "--features", "income,smoker", "--json");
        // Three standard errors.
        assertEquals(500, Fit.fromJson(run.output()).coefficients().get(0, 1), 45);
    }

    @Test
    void aRowWithoutItsDateIsNoSampleInEitherFile() throws IOException {
        Path x = file("x.csv", rows("date,a", 12, i -> "2024-03-" + (10 + i) + "," + i * i) + "|,506");
        Fit fit = leastSquares(
                "fit", "--x", x, "--y", file("y.csv", rows("b", 12, i -> String.valueOf(1 + 2 * i * i)) + "|1024"));
        assertCoefficients(fit, 2);
        assertWarns(fit, "no time", "line 14");
    }

    @Test
    void levelsThatMayBeMisspeltAreNamed() throws IOException {
        Path data = file(
                "d.csv", rows("g,y", 12, i -> (i % 2 == 0 ? "north," : "south,") + i) + "|North,1|North,2|sooth,3");
        assertWarns(
                leastSquares("fit", "--data", data, "--targets", "y", "--features", "g"),
                "'North' and 'north'",
                "spelling: 'sooth'");
    }

    @Test
    void tooManyLevelsShowAnId() throws IOException {
        for (int count : new int[] {30, 400}) {
            Path data = file("d.csv", rows("name,y", count, i -> "p" + i + "," + i % 7));
            Run.of("fit", "--data", data, "--targets", "y", "--features", "name")
                    .assertRefused("'name'", "an id", "--id");
        }
    }

    @Test
    void theInputsOfASystemMayBeCategories() throws IOException {
        // s[t+1] = s[t]/2 + 4 where the valve is open.
        Path log = file("log.csv", "s,valve|8,closed|4,open|6,open|7,closed|3.5,open|5.75,closed");
        SystemFit fit = (SystemFit) leastSquares("identify", "--states", log, log, "--input-columns", "valve");
        assertEquals(Map.of("valve", List.of("closed", "open")), fit.levels());
        assertCoefficients(fit, 0.5);
        assertArrayEquals(new double[] {4}, fit.inputCoefficients().toRowMajor(), TOLERANCE);
        Path model = folder.resolve("model.json");
        fit.save(model);
        assertCsv(
                Run.of(
                        "forecast",
                        model,
                        "--states",
                        log,
                        "--inputs",
                        file("u.csv", "valve|closed|open"),
                        "--steps",
                        2),
                "s",
                2.875,
                5.4375);
        Run.of("identify", "--states", log, "--categorical", "valve").assertRefused("--input-columns");
    }

    @Test
    void rowsAreMatchedByTheirLabels() throws IOException {
        Path x = file("x.csv", "site,a|p,1|q,2|r,4|s,8|t,9");
        Fit matched = leastSquares("fit", "--x", x, "--y", file("y.csv", ",b|p,3|s,24|t,27|q,6|r,12"));
        assertCoefficients(matched, 3);
        assertWarns(matched, "matched by label");
        Fit counted =
                leastSquares("fit", "--x", file("0.csv", ",a|0,1|1,2|2,4"), "--y", file("1.csv", ",b|1,3|2,6|3,12"));
        assertCoefficients(counted, 3);
        assertWarns(counted, "paired by position");
        assertCoefficients(
                leastSquares(
                        "fit",
                        "--x",
                        file("i.csv", "key,a|7,1|5,2|9,4"),
                        "--y",
                        file("j.csv", "b,key|12,9|3,7|6,5"),
                        "--id",
                        "key"),
                3);
        Run.of("fit", "--x", x, "--y", file("odd.csv", "site,b|s,24|t,27|p,3|Q,6|r,12"))
                .assertRefused("x.csv, line 3", "no match");
        Run.of("fit", "--x", file("m.csv", "g,a|p,1|p,2|q,4|q,5"), "--y", file("n.csv", "g,b|q,1|q,2|p,4|p,5"))
                .assertRefused("repeat");
    }

    @Test
    void inputsFollowTheStatesIntoTimeOrder() throws IOException {
        // s[t+1] = s[t]/2 + u[t].
        Path states = file("s.csv", "date,s|2024-05-17,0.625|2024-05-16,3.25|2024-05-15,2.5|2024-05-14,5|2024-05-13,8");
        for (String inputs : List.of("u|4|-1|2|0|1", "day,u|13/5/2024,1|14/5/2024,0|15/5/2024,2|16/5/2024,-1")) {
            SystemFit fit = (SystemFit) leastSquares("identify", "--states", states, "--inputs", file("u.csv", inputs));
            assertCoefficients(fit, 0.5);
            assertArrayEquals(new double[] {1}, fit.inputCoefficients().toRowMajor(), TOLERANCE);
        }
        Object[] identify = {"identify", "--states", states, "--inputs"};
        with(identify, file("u.csv", "u|-1|2|0|1")).assertRefused("one row fewer");
        with(identify, file("u.csv", "date,u|2024-05-13,1|2024-05-14,0|2024-05-16,2|2024-05-17,1"))
                .assertRefused("line 4", "same instants");
    }

    @Test
    void withFeedthroughAnInstantWithoutInputsIsLeftOut() throws IOException {
        // s[t+1] = s[t]/2 + u[t+1], and the input of the last state was 3.
        Path states = file("s.csv", "s|8|4|4|1|4.5|3.25|4.625");
        Fit fit = leastSquares(
                "identify", "--states", states, "--inputs", file("u.csv", "u|1|0|2|-1|4|1"), "--feedthrough");
        assertEquals(5, fit.samples());
        assertCoefficients(fit, 0.5);
    }

    @Test
    void aForecastStartsFromTheLatestRowAndContinuesTheClock() throws IOException {
        Path model = folder.resolve("model.json");
        leastSquares("identify", "--states", file("fit.csv", "s|8|4|2|1"), "--no-intercept", "--out", model);
        Map<String, List<String>> following = Map.of(
                "31/03/2024|29/02/2024|31/01/2024", List.of("2024-04-30", "2024-05-31"),
                "2024-05-16|2024-05-15|2024-05-14", List.of("2024-05-17", "2024-05-18"),
                "2024-05-20|2024-05-17|2024-05-16", List.of("2024-05-21", "2024-05-22"),
                "2023Q4|2023Q3|2023Q2", List.of("2024Q1", "2024Q2"),
                "192612|192611|192610", List.of("192701", "192702"),
                "0.3|0.2|0.1", List.of("0.4", "0.5"),
                "2024-01-15 23:00+01:00|2024-01-15 22:00+01:00|2024-01-15 21:00+01:00",
                        List.of("2024-01-16T00:00:00+01:00", "2024-01-16T01:00:00+01:00"));
        for (Map.Entry<String, List<String>> clock : following.entrySet()) {
            Path states = file("s.csv", "s,t|64," + clock.getKey().replace("|", "|1,"));
            Table future = Predictor.of(Fit.load(model))
                    .withFormat(TableFormat.detected().withTimeColumn("t"))
                    .forecast(states, 2);
            assertEquals(Map.of("t", clock.getValue()), future.labels());
            assertArrayEquals(new double[] {32, 16}, future.values().toRowMajor(), TOLERANCE);
        }
        Path panel = file("p.csv", "firm,year,s|7,2001,4|9,2000,3|7,2000,5|9,2001,6|9,2002,8");
        Object[] forecast = {"forecast", model, "--states", panel, "--steps", 2, "--id", "firm", "--time", "year"};
        assertCsv(with(forecast), "firm,year,s", 7, 2002, 2, 7, 2003, 1, 9, 2003, 4, 9, 2004, 2);
        assertEquals(5, with(forecast, "--interval", 0.9).output().lines().count());
    }

    @Test
    void aForecastDoesNotReachAcrossAGap() throws IOException {
        Path model = folder.resolve("model.json");
        leastSquares(
                "identify",
                "--states",
                file("fib.csv", "f|1|1|2|3|5|8"),
                "--lags",
                2,
                "--no-intercept",
                "--out",
                model);
        Object[] forecast = {
            "forecast", model, "--steps", 1, "--states", file("s.csv", "at,f|9:00,2|10:00,3|11:00,5|14:00,8")
        };
        with(forecast).assertRefused("line 5", "gap", "--ignore-gaps");
        Run.of("identify", "--states", folder.resolve("s.csv"), "--lags", 3).assertRefused("gaps", "--ignore-gaps");
        assertCsv(with(forecast, "--ignore-gaps"), "f", 13);
    }

    @Test
    void aMisspeltOptionIsNotTakenForAFile() throws IOException {
        Path series = file("s.csv", "s|8|4|2|1");
        Run.of("identify", "--states", series, "--inputs", series, "--ordr", 3)
                .assertRefused("unknown option '--ordr'", "'--order'");
    }

    @Test
    void codesAreReportedAndCanBeDeclared() throws IOException {
        Path data = file(
                "d.csv",
                rows("a;b", 40, i -> (i + 1) * (i + 1) + ";" + (i % 8 == 3 ? "-200,0" : 2 * (i + 1) * (i + 1))));
        assertWarns(leastSquares("fit", "--data", data, "--targets", "b"), "-200 in 'b'", "--missing -200");
        Object[] fit = {"fit", "--data", data, "--targets", "b", "--missing"};
        with(fit, "-200").assertRefused("line 5", "'-200,0'", "--drop-missing");
        assertCoefficients(
                leastSquares("fit", "--data", data, "--targets", "b", "--missing", "-999,-200", "--drop-missing"), 2);
        Path stars = file("s.csv", "a,b|***,***|1,2|***,5|3,6|4,8");
        assertCoefficients(
                leastSquares("fit", "--data", stars, "--targets", "b", "--missing", "***", "--drop-missing"), 2);
    }

    @Test
    void columnsThatLookLikeAClockOrAnIdAreNamed() throws IOException {
        Random random = new Random(1);
        Path panel =
                file("p.csv", rows("k,step,a", 60, i -> 7 * (i / 20) + "," + i % 20 + "," + random.nextGaussian()));
        assertWarns(leastSquares("identify", "--states", panel), "clock: 'step'", "--time", "apart: 'k'", "--id");
        assertEquals(
                57,
                leastSquares("identify", "--states", panel, "--id", "k", "--time", "step")
                        .samples());
        Path table = file(
                "t.csv",
                rows(
                        "patient_id,a,b",
                        30,
                        i -> (31 * i % 97) + "," + random.nextGaussian() + "," + random.nextGaussian()));
        assertWarns(leastSquares("fit", "--data", table, "--targets", "b"), "'patient_id'", "--id");
        assertEquals(
                List.of("a"),
                leastSquares("fit", "--data", table, "--targets", "b", "--id", "patient_id")
                        .features());
        Run.of("fit", "--data", table, "--targets", "b", "--id", "b").assertRefused("'b'", "--id");
    }

    @Test
    void replicatesShareAFold() throws IOException {
        Random random = new Random(2);
        List<String> scans = IntStream.range(0, 12)
                .mapToObj(i -> random.doubles(31).mapToObj(String::valueOf).collect(Collectors.joining(",")))
                .toList();
        String header = IntStream.range(0, 30).mapToObj(j -> "w" + j).collect(Collectors.joining(",", "sample,", ",y"));
        Path data = file("d.csv", rows(header, 36, i -> "s" + i / 3 + "," + scans.get(i / 3)));
        Object[] compare = {"compare", "--data", data, "--targets", "y", "--json"};
        Run leaky = with(compare);
        Run grouped = with(compare, "--id", "sample");
        assertTrue(leaky.err().contains("--id"), leaky.err());
        assertFalse(grouped.err().contains("--id"), grouped.err());
        // The target is uniform noise, whose standard deviation is 0.29.
        assertTrue(leastError(leaky) < 0.1 && leastError(grouped) > 0.15, leaky.out() + grouped.out());
        with(compare, "--id", "sample", "--folds", 13).assertRefused("12 ids", "13 folds");
    }

    private static double leastError(Run run) {
        return Double.parseDouble(run.output().replaceFirst("(?s).*?\"error\" ?: ([^,]*),.*", "$1"));
    }

    @Test
    void whenNoRowIsLeftTheColumnsAreNamed() throws IOException {
        Path data = file("d.csv", "a,b,c|1,,2|2,,3|3,4,");
        Run.of("fit", "--data", data, "--targets", "c", "--drop-missing").assertRefused("'b' lacks 2, 'c' lacks 1");
    }

    @Test
    void anRSquaredAboutZeroSaysSo() throws IOException {
        Object[] fit = {"fit", "--data", file("d.csv", "a,b|50,101|51,99|49,100|52,102"), "--targets", "b"};
        assertTrue(with(fit, "--no-intercept").output().contains("uncentred"));
        assertFalse(with(fit).output().contains("uncentred"));
    }

    @Test
    void letterCaseCountsOnlyWhereItTellsColumnsApart() throws IOException {
        Path data = file("d.csv", "Dose,Gain,GAIN|1,2,3|2,4,6|4,8,12");
        assertCoefficients(leastSquares("fit", "--data", data, "--targets", "GAIN", "--features", "dose"), 3);
        Run.of("fit", "--data", data, "--targets", "gain").assertRefused("no column 'gain'");
    }
}
