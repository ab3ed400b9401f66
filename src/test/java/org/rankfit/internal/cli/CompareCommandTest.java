package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.rankfit.Estimator;
import org.rankfit.internal.io.Json;

class CompareCommandTest extends Scratch {
    private static double errorOfLeastSquares(Run run) {
        List<?> scores = (List<?>) ((Map<?, ?>) Json.parse(run.output(), "output")).get("scores");
        return scores.stream()
                .map(score -> (Map<?, ?>) score)
                .filter(score -> score.get("estimator").equals("lse"))
                .mapToDouble(score -> ((Number) score.get("error")).doubleValue())
                .findFirst()
                .orElseThrow();
    }

    @Test
    void rowsGoToFoldsInTurn() throws IOException {
        // The odd rows have slope 1 and the even ones slope 3, so each residual is 2x, and x² averages 7.5.
        Path data = file("d.csv", "x,y|1,1|2,6|3,3|4,12");
        Object[] compare = {"compare", "--data", data, "--targets", "y", "--no-intercept", "--folds"};
        assertEquals(2 * Math.sqrt(7.5), errorOfLeastSquares(with(compare, 2, "--json")), TOLERANCE);
        String table = with(compare, 2).output();
        for (String label : Estimator.names()) {
            assertTrue(table.contains("\n" + label + " "), table);
        }
        with(compare, 5).assertRefused("at most", "4");
        with(compare, 1).assertRefused("at least 2");
    }

    @Test
    void aSystemIsValidatedForwardInTimeFromAFileOrAPipe() throws IOException {
        // The first two transitions double. The last two, 4 to 5 and 1 to 6, miss that by 3 and 4.
        String series = "a|1|2|4|5|NA|1|6";
        Object[] options = {"compare", "--folds", 2, "--no-intercept", "--drop-missing", "--json", "--states", "-"};
        assertEquals(Math.sqrt(12.5), errorOfLeastSquares(piped(series, options)), TOLERANCE);
        options[options.length - 1] = file("s.csv", series);
        assertEquals(Math.sqrt(12.5), errorOfLeastSquares(Run.of(options)), TOLERANCE);
    }

    @Test
    void oneKindOfDataIsNeeded() {
        Run.of("compare").assertRefused("--states", "--data");
        Run.of("compare", "--x", "x.csv", "--y", "y.csv", "--lags", 2).assertRefused("both");
    }
}
