package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.Fit;
import org.rankfit.io.Table;

class FitCommandTest extends Scratch {
    /** y = 2a − b + 1. */
    private static final String PLANE = "a,b,y|1,0,3|0,1,0|2,2,3|3,1,6|5,7,4";

    private Object[] plane() throws IOException {
        return new Object[] {"fit", "--data", file("plane.csv", PLANE), "--targets", "y"};
    }

    @Test
    void namesAndNumbersComeFromTheFile() throws IOException {
        Fit fit = leastSquares(plane());
        assertEquals(List.of("a", "b"), fit.features());
        assertCoefficients(fit, 2, -1);
        assertArrayEquals(new double[] {1}, fit.intercept(), TOLERANCE);
        assertCoefficients(
                leastSquares("fit", "--data", file("p.csv", PLANE), "--targets", "y", "--features", "b,a"), -1, 2);
    }

    @Test
    void positionsAndQuotedCommasChooseColumns() throws IOException {
        assertCoefficients(leastSquares("fit", "--data", file("n.csv", PLANE.substring(6)), "--targets", 3), 2, -1);
        Path commas = file("c.csv", PLANE.replace("y", "\"y, kg\""));
        assertCoefficients(leastSquares("fit", "--data", commas, "--targets", "\"y, kg\""), 2, -1);
    }

    @Test
    void theSummaryIsTheSameInEveryLocale() throws IOException {
        Locale original = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        try {
            String summary = with(plane(), "--estimator", "tlse", "--sigma", 0.001, "--backend", "ejml")
                    .output()
                    .replaceAll(" +", " ");
            for (String line : List.of(
                    "data 5 samples, 2 features, 1 target",
                    "rank 1 of at most 1 in the coefficients",
                    "certified rank 1, by tlse at delta = 0.05: a cautious lower bound that assumes white noise",
                    "noise level 0.001000, as given",
                    "backend ejml",
                    "warnings none")) {
                assertTrue(summary.lines().anyMatch(line::equals), () -> line + " in\n" + summary);
            }
        } finally {
            Locale.setDefault(original);
        }
    }

    @Test
    void aRowMissingInOneFileLeavesBothAndTheModelSaysSo() throws IOException {
        Path x = file("x.csv", "site,dose|u,1|u,NA|v,3|v,4|w,5|w,6");
        Path y = file("y.csv", "gain|2|99|6|NA|10|12");
        Run.of("fit", "--x", x, "--y", y).assertRefused("x.csv", "line 3", "dose", "--drop-missing");
        Run run = Run.of("fit", "--x", x, "--y", y, "--drop-missing", "--estimator", "lse", "--json");
        Fit fit = Fit.fromJson(run.output());
        assertCoefficients(fit, 2);
        assertEquals(4, fit.samples());
        assertTrue(fit.warnings().get(0).contains("'site'"), fit.warnings()::toString);
        assertTrue(fit.warnings().get(1).contains("2 of 6 rows, the first on line 3"), fit.warnings()::toString);
        assertEquals(
                fit.warnings().stream()
                        .map(text -> "warning: " + Flags.render(text))
                        .toList(),
                run.err().lines().toList());
    }

    @Test
    void weightsComeFromAColumnOrAFile() throws IOException {
        // Σwxy / Σwx² = (1·1·1 + 3·2·6) / (1 + 3·4) = 37/13.
        Path data = file("d.csv", "x,w,y|1,1,1|2,3,6|7,0,100");
        assertCoefficients(
                leastSquares("fit", "--data", data, "--targets", "y", "--weights", "w", "--no-intercept"), 37.0 / 13);
        Path x = file("x.csv", "x|1|2|7");
        Path y = file("y.csv", "y|1|6|100");
        assertCoefficients(
                leastSquares("fit", "--x", x, "--y", y, "--weights", file("w.csv", "w|1|3|0"), "--no-intercept"),
                37.0 / 13);
        Object[] fit = {"fit", "--x", x, "--y", y, "--weights"};
        with(fit, file("w.csv", "w|1|-3|0")).assertRefused("w.csv, line 3", "-3");
        with(fit, file("w.csv", "w|0|0|0")).assertRefused("every weight is 0");
        with(fit, file("w.csv", "w|1|3")).assertRefused("has 3 rows", "has 2 rows");
        with(fit, data).assertRefused("one column of weights");
        with(fit, "absent.csv").assertRefused("absent.csv: no such file");
    }

    @Test
    void unequalFilesAreRefusedWithBothCounts() throws IOException {
        Path three = file("three.csv", "a|1|2|3");
        Path six = file("six.csv", "b|1|2|3|4|5|NA");
        Run.of("fit", "--x", three, "--y", six).assertRefused("three.csv has 3 rows", "six.csv has 6 rows");
        Run.of("fit", "--x", six, "--y", three).assertRefused("three.csv has 3 rows", "six.csv has 6 rows");
        Run.of("fit", "--x", three, "--y", file("bare.csv", "7|1|2|9")).assertRefused("--no-header");
    }

    @Test
    void standardInputStandsForOneFile() {
        Run run = piped(PLANE, "fit", "--data", "-", "--targets", "y", "--estimator", "lse", "--json");
        assertCoefficients(Fit.fromJson(run.output()), 2, -1);
        piped(PLANE, "fit", "--x", "-", "--y", "-").assertRefused("only one");
    }

    @Test
    void flagsSettleTheLayout() throws IOException {
        Path odd = file("odd.txt", "1~2~3|10~20|1,5~3|2,5~5|4~8");
        String flags = "--delimiter ~ --decimal comma --skip-rows 1 --header --encoding latin1 --targets 20";
        Run run = with(flags.replaceFirst("^", "fit ").split(" ", -1), "--data", odd, "--estimator", "lse", "--json");
        assertCoefficients(Fit.fromJson(run.output()), 2);
    }

    @Test
    void everyOutputIsWritten() throws IOException {
        Path model = folder.resolve("m.json");
        Path a = folder.resolve("a.npy");
        Path plot = folder.resolve("p.svg");
        String json = with(plane(), "--estimator", "lse", "--out", model, "--coefficients", a, "--plot", plot, "--json")
                .output();
        assertEquals(json, Files.readString(model));
        assertArrayEquals(new double[] {2, -1}, Table.read(a).values().toRowMajor(), TOLERANCE);
        assertTrue(Files.readString(plot).contains("least squares"));
    }

    @Test
    void badOutputsAreRefusedBeforeAnythingIsWritten() throws IOException {
        Object[] fit = plane();
        Path model = folder.resolve("m.json");
        with(fit, "--coefficients", folder.resolve("./plane.csv")).assertRefused("overwrite an input");
        with(fit, "--out", Files.createLink(folder.resolve("same"), folder.resolve("plane.csv")))
                .assertRefused("overwrite an input");
        with(fit, "--out", model, "--coefficients", folder.resolve("./m.json")).assertRefused("both name");
        with(fit, "--out", model, "--coefficients", folder.resolve("no/a.csv")).assertRefused("does not exist");
        with(fit, "--out", model, "--plot", folder.resolve("p.pdf")).assertRefused(".svg or .png");
        with(fit, "--out", folder).assertRefused("folder");
        assertFalse(Files.exists(model));
        assertEquals(PLANE.replace('|', '\n') + "\n", Files.readString(folder.resolve("plane.csv")));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "--features a,y; named more than once",
                "--targets a,b; no column of numbers left",
                "--features c; no column 'c'",
                "--x other.csv; not both",
                "--estimator lasso; tlse",
                "--estimator rrr; --rank",
                "--rank two; 'two'",
                "--sigma -1; -1",
                "--delta 1.5; 1.5",
                "--header --no-header; not both",
                "--backend gpu; --backend must be",
                "--backend cuda:999; cannot be used",
                "--threads 0; --threads must be",
                "extra; unexpected argument 'extra'"
            })
    void mistakesAreNamed(String options, String words) throws IOException {
        with(plane(), (Object[]) options.split(" ", -1)).assertRefused(words);
    }

    @Test
    void missingDataIsNamed() throws IOException {
        Run.of("fit").assertRefused("--x", "--data");
        Run.of("fit", "--x", "a.csv").assertRefused("--y is missing");
        Run.of("fit", "--data", "a.csv").assertRefused("--targets");
        Run.of("fit", "--data", "absent.csv", "--targets", "y").assertRefused("absent.csv: no such file");
        Run.of("fit", "--data", file("gaps.csv", "a,y|1,NA|NA,2"), "--targets", "y", "--drop-missing")
                .assertRefused("no rows are left");
    }
}
