package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.Samples.assertClose;
import static org.rankfit.Samples.centred;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.real;
import static org.rankfit.Samples.regression;
import static org.rankfit.Samples.scaleColumns;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.Samples.Data;
import org.rankfit.device.Backend;
import org.rankfit.io.Reports;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;

/** Loadings, scores and the page that shows them. */
class DirectionsTest {
    private static final Regression RRR =
            Regression.using(Estimator.reducedRank(2)).withRankTest(true);

    @TempDir
    Path folder;

    @OnEachBackend
    void scoresAreUncorrelatedAndGiveThePredictions(Backend backend) {
        for (Data data : List.of(regression(1, 80, 6, 5, 0.5, 3, 1), regression(1, 12, 300, 1100, 0.01, 3, 1))) {
            Fit fit = data.fit(backend, RRR.withDirections(true));
            Directions directions = fit.directions();
            RealMatrix scores = real(directions.scores(matrix(data.x())));
            RealMatrix covariance = scores.transpose().multiply(scores).scalarMultiply(1.0 / scores.getRowDimension());
            assertClose(MatrixUtils.createRealIdentityMatrix(2), covariance, 1e-9);
            assertClose(
                    centred(real(fit.predict(matrix(data.x())))),
                    scores.multiply(real(directions.targetLoadings()).transpose()),
                    1e-9);
            double[] shares = directions.explainedVariance();
            assertTrue(shares[0] > shares[1]);
            assertEquals(Arrays.stream(fit.rSquared()).average().orElseThrow(), shares[0] + shares[1], 1e-9);
            for (double[] loadings :
                    directions.standardizedTargetLoadings().transpose().toArray()) {
                assertTrue(Arrays.stream(loadings).max().orElseThrow()
                        > -Arrays.stream(loadings).min().orElseThrow());
            }
        }
    }

    @OnEachBackend
    void standardizedLoadingsDoNotDependOnUnits(Backend backend) {
        Data data = regression(2, 50, 3, 3, 0.5, 3, 2, 1);
        Data rescaled = new Data(scaleColumns(data.x(), 1e3, 1, 1e-2), scaleColumns(data.y(), 1, 1e4, 0.1), null);
        Directions first = data.fit(backend, Samples.LSE.withDirections(true)).directions();
        Directions second =
                rescaled.fit(backend, Samples.LSE.withDirections(true)).directions();
        assertClose(real(first.standardizedFeatureLoadings()), second.standardizedFeatureLoadings(), 1e-9);
        assertClose(real(first.standardizedTargetLoadings()), second.standardizedTargetLoadings(), 1e-9);
    }

    @Test
    void aSavedModelKeepsItsDirectionsAndAnyOtherHasItsSingularVectors() throws IOException {
        Data data = regression(3, 50, 4, 3, 0.5, 3, 2);
        try (Backend backend = Backend.named("ejml")) {
            Fit fit = data.fit(backend, RRR);
            for (String name : List.of("model.json", "model.npz")) {
                fit.save(folder.resolve(name));
                assertClose(
                        real(fit.directions().scores(matrix(data.x()))),
                        Fit.load(folder.resolve(name)).directions().scores(matrix(data.x())),
                        1e-12);
            }
            Fit plain = data.fit(backend, RRR.withRankTest(false));
            Directions directions = plain.directions();
            assertEquals(plain.rightVectors(), directions.featureLoadings());
            assertArrayEquals(new double[0], directions.explainedVariance());
            assertClose(
                    real(directions.targetLoadings())
                            .multiply(real(directions.featureLoadings()).transpose()),
                    plain.coefficients(),
                    1e-12);
        }
    }

    @Test
    void namesStayTextInTheTableAndOnThePage() throws IOException {
        Data data = regression(4, 50, 2, 2, 0.1, 3, 2);
        try (Backend backend = Backend.named("ejml");
                Summary.Builder builder =
                        Summary.builder(backend, List.of("=1+1", "<script>"), List.of("a\"b", "&c"))) {
            Fit fit = RRR.fit(
                    backend, builder.add(matrix(data.x()), matrix(data.y())).build());
            fit.directions().save(folder.resolve("loadings.csv"));
            List<String> lines = Files.readAllLines(folder.resolve("loadings.csv"));
            assertEquals("name,role,direction1,direction2", lines.get(0));
            assertTrue(lines.get(1).startsWith("\"'=1+1\",feature,"), lines.get(1));
            assertTrue(lines.get(4).startsWith("\"&c\",target,"), lines.get(4));
            String page = page(fit);
            assertTrue(page.contains("&lt;script&gt;") && page.contains("a&quot;b") && page.contains("&amp;c"));
            assertFalse(page.contains("<script") || page.contains("src=") || page.contains("href="));
        }
    }

    @Test
    void thePageStaysSmallAndCopesWithNoDirection() throws IOException {
        try (Backend backend = Backend.named("ejml")) {
            Random random = new Random(5);
            RealMatrix x = Reference.gaussian(random, 12, 3);
            RealMatrix y =
                    x.multiply(Reference.gaussian(random, 3, 20_000)).add(Reference.gaussian(random, 12, 20_000));
            String wide = page(RRR.fit(backend, matrix(x), matrix(y)));
            assertTrue(wide.length() < 200_000, wide.length() + " characters");
            assertTrue(wide.contains("Of 20000 columns") && wide.contains("The worst 12"));
            Data noise = regression(5, 40, 2, 1, 1, 0);
            for (int rank : IntStream.of(0, 1).toArray()) {
                String page = page(noise.fit(
                        backend,
                        Regression.using(Estimator.reducedRank(rank))
                                .withDelta(1e-3)
                                .withRankTest(true)));
                assertTrue(page.contains("could be noise") && page.contains("R squared"));
            }
        }
    }

    private String page(Fit fit) throws IOException {
        Reports.write(fit, folder.resolve("report.html"));
        return Files.readString(folder.resolve("report.html"));
    }
}
