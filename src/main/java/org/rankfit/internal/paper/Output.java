package org.rankfit.internal.paper;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.TableWriter;
import org.rankfit.internal.plot.Chart;
import org.rankfit.internal.plot.ChartFiles;
import org.rankfit.internal.plot.HtmlPage;
import org.rankfit.sweep.Sweep;
import org.rankfit.sweep.SweepRow;
import org.rankfit.sweep.SweepSpec;

/** Where the experiments run, and the folder and page that they fill. */
record Output(Backend backend, Path folder, HtmlPage page) {
    /** Runs examples/paper/NAME.json, as an ordinary sweep into a subfolder of that name. */
    List<SweepRow> sweep(String name) throws IOException {
        try (InputStream in = Output.class.getResourceAsStream("/org/rankfit/examples/paper/" + name + ".json")) {
            String json = new String(Objects.requireNonNull(in, name).readAllBytes(), StandardCharsets.UTF_8);
            return Sweep.of(SweepSpec.fromJson(json))
                    .withOutput(folder.resolve(name))
                    .withOverwrite(true)
                    .run(backend)
                    .rows();
        }
    }

    void plot(String name, Chart chart) throws IOException {
        page.chart(chart);
        ChartFiles.write(folder.resolve(name + ".svg"), chart);
    }

    /** Saves columns of equal length as NAME.csv. */
    void columns(String name, List<String> header, double[]... columns) throws IOException {
        TableWriter.write(
                folder.resolve(name + ".csv"), header, Dense.of(columns).transpose());
    }
}
