package org.rankfit.internal.paper;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.WholeTable;
import org.rankfit.internal.plot.HtmlPage;
import org.rankfit.sweep.Sweep;
import org.rankfit.sweep.SweepRow;
import org.rankfit.sweep.SweepSpec;

class ExperimentsTest {
    @AutoClose
    private final Backend backend = Backend.named("ejml");

    @ParameterizedTest
    @CsvSource({"alignment-r10, 51", "alignment-r45, 51", "adaptivity-r10, 26", "adaptivity-r45, 26", "system, 13"})
    void specsAreOrdinarySweeps(String name, int cells) throws IOException {
        assertEquals(
                cells,
                SweepSpec.load(Path.of("examples/paper", name + ".json"))
                        .cells()
                        .size());
    }

    @Test
    void tableOneHasTheErrorsThatItsSettingImplies() throws IOException {
        String oneShift =
                Files.readString(Path.of("examples/paper/alignment-r10.json")).replace("{", "{\"shift\": 0,");
        List<SweepRow> rows =
                Sweep.of(SweepSpec.fromJson(oneShift)).run(backend).rows();
        Curves curves = new Curves(rows, "shift", "shift");
        // σ² dy Σ 1/j² / ((n − dx − 1) ‖A‖²), and the 6 dropped values of 1/j³ plus a little noise
        assertEquals(7.1e-4, curves.byEstimator().get("lse").get(0).errorMean(), 1e-4);
        assertEquals(0.0166, curves.byEstimator().get("tlse").get(0).errorMean(), 3e-4);
    }

    @Test
    void tableOneSummarisesOverTheShifts() {
        assertEquals(new Alignment.Row(10, "lse", 3, 2, 5), Alignment.Row.of(10, "lse", new double[] {1, 5, 3}));
    }

    @Test
    void denoisingBoundLiesBetweenTheErrorAndChatterjees(@TempDir Path folder) throws IOException {
        DenoisingCurves.run(new Output(backend, folder, new HtmlPage("test")));
        Dense table = WholeTable.read(folder.resolve("denoising.csv"), TableOptions.DEFAULTS)
                .values();
        for (double[] row : table.toArray()) {
            assertTrue(row[1] > row[2] && row[2] > row[3]);
        }
        // The largest threshold keeps nothing: the error is ‖A‖², and the bound 18 times that.
        double[] last = table.row(table.rows() - 1);
        assertEquals(18, last[2] / last[3], 1e-9);
        assertTrue(Files.readString(folder.resolve("denoising.svg")).contains("Chatterjee"));
    }
}
