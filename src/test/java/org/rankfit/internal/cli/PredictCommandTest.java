package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.io.Table;

class PredictCommandTest extends Scratch {
    /** The third column is 2·first − second + 1. */
    private static final String ROWS = "1,0,3|0,1,0|2,2,3|3,1,6|5,7,4";

    private Object[] predict(String header, String target) throws IOException {
        Path model = folder.resolve("model.json");
        leastSquares("fit", "--data", file("data.csv", header + ROWS), "--targets", target, "--out", model);
        return new Object[] {"predict", model, "--x"};
    }

    @Test
    void namedColumnsAreMatchedByName() throws IOException {
        Object[] predict = predict("a,b,y|", "y");
        assertCsv(with(predict, file("x.csv", "y,b,a|NA,1,10|0,5,0")), "y", 20, -4);
        with(predict, file("x.csv", "a,c|1,2")).assertRefused("no column 'b'");
        with(predict, file("x.csv", "p,q|1,2")).assertRefused("no column 'a'");
    }

    @Test
    void positionDecidesOnlyWhereASideHasNoNames() throws IOException {
        Object[] named = predict("a,b,y|", "y");
        Run run = with(named, file("x.csv", "10,1|0,5"));
        assertCsv(run, "y", 20, -4);
        assertTrue(run.err().contains("by position"));
        with(named, file("x.csv", "10,1,7|0,5,7")).assertRefused("3 columns", "has 2");
        Object[] unnamed = predict("", "3");
        assertCsv(with(unnamed, file("x.csv", "p,q|10,1")), "c3", 20);
        assertCsv(with(unnamed, folder.resolve("data.csv")), "c3", 3, 0, 3, 6, 4);
        with(predict("c1,c2,y|", "y"), file("x.csv", "10,1,7|0,5,7")).assertRefused("3 columns", "has 2");
    }

    @Test
    void aMissingValueKeepsItsRow() throws IOException {
        Object[] predict = predict("a,b,y|", "y");
        Path gaps = file("x.csv", "a,b|10,1|,3|0,5");
        with(predict, gaps).assertRefused("line 3", "--drop-missing");
        assertCsv(with(predict, gaps, "--drop-missing"), "y", 20, Double.NaN, -4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.csv", "out.npy", "out.tsv.gz"})
    void manyBlocksKeepTheirOrder(String name) throws IOException {
        int rows = 25_000;
        Path x = file(
                "x.csv", IntStream.range(0, rows).mapToObj(i -> i + ",1").collect(Collectors.joining("|", "a,b|", "")));
        Path out = folder.resolve(name);
        assertEquals("", with(predict("a,b,y|", "y"), x, "--out", out).output());
        double[] expected = IntStream.range(0, rows).mapToDouble(i -> 2.0 * i).toArray();
        assertArrayEquals(expected, Table.read(out).values().toRowMajor(), 1e-8);
    }

    @Test
    void aFailedRunLeavesTheOldFile() throws IOException {
        Path out = file("out.csv", "old");
        with(predict("a,b,y|", "y"), file("x.csv", "a,b|1,2|3,NA"), "--out", out)
                .assertRefused("line 3");
        assertEquals("old\n", Files.readString(out));
    }

    @Test
    void theWrongKindOfFileIsNamed() throws IOException {
        Object[] predict = predict("a,b,y|", "y");
        Path data = folder.resolve("data.csv");
        Run.of("predict", data, "--x", data).assertRefused("data.csv");
        Run.of("forecast", predict[1], "--states", data, "--steps", 1).assertRefused("use predict");
        with(predict, data, "--out", predict[1]).assertRefused("overwrite an input");
    }
}
