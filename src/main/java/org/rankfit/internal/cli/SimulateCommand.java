package org.rankfit.internal.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.io.AtomicFile;
import org.rankfit.internal.io.CsvWriter;
import org.rankfit.internal.io.TableWriter;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.simulate.Setup;
import org.rankfit.internal.simulate.TrialData;
import org.rankfit.internal.summary.Schema;
import org.rankfit.internal.sweep.OutputFolder;
import org.rankfit.internal.sweep.Overview;
import org.rankfit.internal.sweep.Spec;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "simulate", description = "Write one simulated trial's data and true matrix as files.")
final class SimulateCommand implements Subcommand {
    @Parameters(paramLabel = "SPEC", description = "A sweep spec, as a JSON file.")
    Path spec = Path.of("");

    @Option(
            names = "--out",
            paramLabel = "DIR",
            required = true,
            description = "The folder for x.csv and y.csv, or a system's states.csv, and for the true matrix in a.csv.")
    Path out = Path.of("");

    @Option(
            names = "--cell",
            paramLabel = "N",
            description = "The grid's cell, from 1 in the order of a sweep. Default: 1.")
    int cellNumber = 1;

    @Option(
            names = "--trial",
            paramLabel = "N",
            description = "The trial's index, from 0 as in trials.csv. Default: 0.")
    long trial;

    @Mixin
    BackendOptions backendOptions = new BackendOptions();

    @Override
    public void run(Terminal terminal) throws IOException {
        try (PendingBackend backend = backendOptions.openInBackground()) {
            Spec read = Spec.read(spec);
            int cells = read.cells().size();
            if (cellNumber < 1 || cellNumber > cells) {
                throw new IllegalArgumentException("--cell must be from 1 to " + cells + ", but was " + cellNumber);
            }
            TrialData.requireIndex(trial);
            for (String warning : read.warnings()) {
                terminal.warn(warning);
            }
            Cell cell = read.cells().get(cellNumber - 1);
            write(DeviceAccess.engine(backend.get()).forSmallJob(), cell);
            terminal.println(Overview.describe(
                    cell,
                    Cell.KEYS.stream().filter(key -> !key.equals("trials")).toList()));
            terminal.println("Wrote " + (cell.isSystem() ? "states.csv" : "x.csv, y.csv") + " and a.csv of trial "
                    + trial + " to " + out
                    + (cells > 1 ? "\nThis is cell " + cellNumber + " of " + cells + "; --cell picks another." : ""));
        }
    }

    private void write(Engine engine, Cell cell) throws IOException {
        OutputFolder.create(out);
        Path truth = out.resolve("a.csv");
        AtomicFile.requireWritable(truth);
        List<String> features = Schema.numbered("x", cell.dx());
        if (cell.isSystem()) {
            AtomicFile.writeText(out.resolve("states.csv"), text -> {
                CsvWriter states = new CsvWriter(text).header(features).row(new double[cell.dx()]);
                TrialData.forEachChunk(engine, cell, trial, (before, after) -> append(states, after));
            });
        } else {
            AtomicFile.writeText(
                    out.resolve("x.csv"),
                    xText -> AtomicFile.writeText(out.resolve("y.csv"), yText -> {
                        CsvWriter xs = new CsvWriter(xText).header(features);
                        CsvWriter ys = new CsvWriter(yText).header(Schema.numbered("y", cell.dy()));
                        TrialData.forEachChunk(engine, cell, trial, (x, y) -> {
                            append(xs, x);
                            append(ys, y);
                        });
                        // A full disk must show before y.csv replaces an old one that goes with the old x.csv.
                        xText.flush();
                    }));
        }
        TableWriter.write(truth, features, Setup.of(cell).coefficients());
    }

    private void append(CsvWriter csv, Dense rows) {
        try {
            for (int i = 0; i < rows.rows(); i++) {
                csv.row(rows.row(i));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(new IOException("cannot write to " + out + ": " + e.getMessage(), e));
        }
    }
}
