package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The signal rank, loadings, scores and the report on the command line. */
class RankCommandsTest {
    private static final int ROWS = 200;

    @TempDir
    Path folder;

    private Path data;
    private Path model;

    /** Both targets follow a − b, with noise that grows with c. */
    @BeforeEach
    void writeData() throws IOException {
        Random random = new Random(1);
        StringBuilder text = new StringBuilder("a,b,c,u,v\n");
        for (int i = 0; i < ROWS; i++) {
            double a = 10 + random.nextGaussian();
            double b = random.nextGaussian();
            double c = random.nextDouble();
            double u = a - b + c * random.nextGaussian();
            double v = 3 * (a - b) + c * random.nextGaussian();
            text.append(a + "," + b + "," + c + "," + u + "," + v + "\n");
        }
        data = Files.writeString(folder.resolve("data.csv"), text);
        model = folder.resolve("model.json");
    }

    @Test
    void theSummaryLeadsWithTheSignalRankAndThePageSpeaksOfFlags() throws IOException {
        Path page = folder.resolve("report.html");
        Run run =
                Run.of("fit", "--data", data, "--targets", "u,v", "--estimator", "rrr", "--rank", 2, "--report", page);
        assertTrue(run.output().matches("(?s)signal rank +1 direction stands out from the noise.*"), run.out());
        assertTrue(run.err().contains("the size of the noise changes with 'c'"), run.err());
        String html = Files.readString(page);
        assertTrue(html.contains("--rank auto drops them") && html.contains("noise changes with 'c'"));
    }

    @Test
    void scoresAreTheCentredFeaturesTimesTheirLoadings() throws IOException {
        Path loadings = folder.resolve("loadings.tsv");
        Run.of("fit", "--data", data, "--targets", "u,v", "--rank", "auto", "--out", model, "--loadings", loadings)
                .output();
        List<String> table = Files.readAllLines(loadings);
        assertEquals("name\trole\tdirection1", table.get(0));
        assertEquals(6, table.size());
        Path rows = Files.writeString(folder.resolve("new.csv"), "c,b,a\n0,0,0\n0,0,1\n");
        List<String> scores = Run.of("predict", model, "--x", rows, "--scores")
                .output()
                .lines()
                .toList();
        assertEquals("direction1", scores.get(0));
        double weight = Double.parseDouble(table.get(1).substring("a\tfeature\t".length()));
        assertEquals(weight, Double.parseDouble(scores.get(2)) - Double.parseDouble(scores.get(1)), 1e-12);
        // The score is (a − b − 10) / √2, to the error of the sample.
        assertEquals(Math.sqrt(0.5), weight, 0.1);
        assertEquals(-10 * Math.sqrt(0.5), Double.parseDouble(scores.get(1)), 1);
    }

    @Test
    void whatCannotBeDoneIsRefused() {
        Run.of("fit", "--data", data, "--targets", "u,v", "--rank", "many").assertRefused("--rank", "auto");
        Run.of("fit", "--data", data, "--targets", "u,v", "--rank", "auto", "--estimator", "lse")
                .assertRefused("--rank auto", "rrr");
        Run.of("fit", "--data", data, "--targets", "u,v", "--report", data).assertRefused("overwrite");
        Run.of("fit", "--data", data, "--targets", "u,v", "--rank", 0, "--out", model)
                .output();
        Run.of("predict", model, "--x", data, "--scores").assertRefused("rank 0", "--scores");
        Run.of("predict", model, "--x", data, "--scores", "--interval", 0.9).assertRefused("--interval");
    }
}
