package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.sweep.Job;
import org.rankfit.internal.sweep.LocalRunner;
import org.rankfit.internal.sweep.Overview;
import org.rankfit.internal.sweep.Results;
import org.rankfit.internal.sweep.Spec;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "sweep",
        description = "Run simulated trials of the estimators over a grid of settings.",
        footer = {
            "%nA spec, in which a list in place of a value is an axis of the grid:",
            "  {\"scenario\": \"regression\", \"dx\": 50, \"n\": [500, 1000], \"rank\": 10, \"sigma\": 0.1,",
            "   \"decay\": 1, \"estimators\": [\"shrinkage\", \"tlse\"], \"trials\": 1000}",
            "Further keys: dy, delta, seed, covariance, matrix, design, shift, noise, noiseCovariance,",
            "knownSigma, penalty, rankTest and sampling. docs/sweeps.md has their meanings."
        })
final class SweepCommand implements Subcommand {
    private static final int MAX_ROWS = 100;

    @Parameters(paramLabel = "SPEC", description = "The sweep, as a JSON file.")
    Path spec = Path.of("");

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for summary.csv, report.html and run.json. A sweep that was stopped goes on"
                    + " from what it recorded there.")
    @Nullable
    Path out;

    @Option(names = "--per-trial", description = "Also write each trial's error and rank to trials.csv.")
    boolean perTrial;

    @Option(names = "--overwrite", description = "Delete the results in the folder, and start afresh.")
    boolean overwrite;

    @Mixin
    BackendOptions backendOptions = new BackendOptions();

    @Override
    public void run(Terminal terminal) throws IOException {
        if (perTrial && out == null) {
            throw new IllegalArgumentException("--per-trial writes trials.csv, and needs a folder: give --out");
        }
        try (Interruption interruption = new Interruption();
                PendingBackend backend = backendOptions.openInBackground()) {
            Spec read = Spec.read(spec);
            for (String warning : read.warnings()) {
                terminal.warn(warning);
            }
            Results results;
            try (ProgressBar bar = terminal.progress("sweep")) {
                results = new Job(read, out, perTrial, overwrite, bar::update, interruption::isRequested)
                        .run(new LocalRunner(DeviceAccess.engine(backend.get())));
            } catch (CancellationException e) {
                terminal.tell(
                        "rankfit: " + e.getMessage() + (out == null ? "" : "; the same command goes on from there"));
                return;
            }
            print(results, terminal);
        }
    }

    private void print(Results results, Terminal terminal) throws IOException {
        Overview overview = new Overview(results);
        terminal.println(overview.constants() + "\n");
        TextTable table = new TextTable(overview.header().toArray(String[]::new));
        for (List<String> row : overview.rows(MAX_ROWS)) {
            table.row(row.toArray());
        }
        table.print(terminal);
        if (!overview.omission(MAX_ROWS).isEmpty()) {
            terminal.println(overview.omission(MAX_ROWS));
        }
        terminal.println("\nThe error is |estimate - A|^2 / |A|^2, in the Frobenius norm.");
        terminal.println(overview.effort() + "."
                + (results.resumedTrials() > 0
                        ? " " + results.resumedTrials() + " of them were recorded before this run."
                        : ""));
        if (out != null) {
            terminal.println(
                    "Wrote summary.csv, " + (perTrial ? "trials.csv, " : "") + "report.html and run.json to " + out);
        }
        for (String warning : results.runWarnings()) {
            terminal.warn(warning);
        }
    }

    /** Holds back the exit that Ctrl-C or SIGTERM begins, until the sweep has saved its work. The JVM sets the status. */
    private static final class Interruption implements AutoCloseable {
        private static final long PATIENCE_SECONDS = 5;

        private final CountDownLatch ended = new CountDownLatch(1);
        private final Thread hook = new Thread(this::requestAndWait, "rankfit-stop");
        private volatile boolean requested;

        Interruption() {
            Runtime.getRuntime().addShutdownHook(hook);
        }

        boolean isRequested() {
            return requested;
        }

        private void requestAndWait() {
            requested = true;
            try {
                ended.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }

        @Override
        public void close() {
            ended.countDown();
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException exiting) {
                // The hook is already running, and now returns.
            }
        }
    }
}
