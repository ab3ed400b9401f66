package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.rankfit.Samples.LSE;
import static org.rankfit.Samples.assertClose;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.BeforeEach;
import org.rankfit.Samples.Data;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;

/** NIST's certified regressions, and the results of rrpack 0.1-14. */
class PublicDataTest {
    private static final Path DATA = Path.of("../shared/data");

    @BeforeEach
    void needsTheData() {
        if ("true".equals(System.getenv("CI"))) {
            assertTrue(Files.isDirectory(DATA), DATA + " is missing");
        }
        assumeTrue(Files.isDirectory(DATA), DATA + " is missing");
    }

    @OnEachBackend
    void longleyHasElevenDigits(Backend backend) throws IOException {
        assertCertified(backend, "nist-longley", 11);
    }

    @OnEachBackend
    void filipHasSixAndAHalfDigits(Backend backend) throws IOException {
        assertCertified(backend, "nist-filip", 6.5);
    }

    @OnEachBackend
    void reducedRankEqualsRrpack(Backend backend) throws IOException {
        for (String name : List.of("yeast", "mice")) {
            Fit fit = load(name).fit(backend, Regression.using(Estimator.reducedRank(3)));
            assertClose(read(name + "/rrpack-rank3.csv", 0).transpose(), fit.coefficients(), 1e-9);
        }
    }

    private static void assertCertified(Backend backend, String name, double digits) throws IOException {
        Map<String, Double> certified = cells(name + "/certified.csv", 1).stream()
                .collect(Collectors.toMap(row -> row[0], row -> Double.parseDouble(row[1])));
        Data data = load(name);
        Summary halves = data.rows(0, 7)
                .summary(backend)
                .merge(backend, data.rows(7, data.x().getRowDimension()).summary(backend));
        double tolerance = Math.pow(10, -digits);
        for (Fit fit : List.of(data.fit(backend, LSE), LSE.fit(backend, halves))) {
            assertEquals(1, fit.intercept()[0] / certified.get("B0"), tolerance);
            for (int j = 0; j < fit.features().size(); j++) {
                assertEquals(1, fit.coefficients().get(0, j) / certified.get("B" + (j + 1)), tolerance);
            }
            assertEquals(1, fit.sigma().orElseThrow() / certified.get("residual_sd"), tolerance);
            assertEquals(1, fit.rSquared()[0] / certified.get("r_squared"), tolerance);
            assertEquals(List.of(), fit.warnings());
        }
    }

    private static Data load(String name) throws IOException {
        return new Data(read(name + "/x.csv", 1), read(name + "/y.csv", 1), null);
    }

    private static RealMatrix read(String file, int headers) throws IOException {
        return Reference.matrix(cells(file, headers).stream()
                .map(row -> Arrays.stream(row).mapToDouble(Double::parseDouble).toArray())
                .toArray(double[][]::new));
    }

    private static List<String[]> cells(String file, int headers) throws IOException {
        return Files.readAllLines(DATA.resolve(file)).stream()
                .skip(headers)
                .map(line -> line.split(","))
                .toList();
    }
}
