package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.internal.io.TablePath;
import org.rankfit.io.Predictor;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "predict",
        customSynopsis = "rankfit predict MODEL --x FILE [OPTIONS]",
        description = {
            "Apply a saved model to new rows, and print the predictions as CSV.",
            "Columns are matched by name, and others are ignored. With no header, they go by position."
        },
        footer = FormatOptions.HELP)
final class PredictCommand implements Subcommand {
    private static final long SMALL_BYTES = 1 << 22;

    @Parameters(paramLabel = "MODEL", description = "What fit or identify saved with --out.")
    Path model;

    @Option(
            names = {"--x", "--data"},
            paramLabel = "FILE",
            required = true,
            description = "The features, a row for each sample.")
    Path x;

    @Option(
            names = "--drop-missing",
            description = "Predict NaN for a row with a missing value instead of refusing it.")
    boolean dropMissing;

    @Option(
            names = "--interval",
            paramLabel = "P",
            description = "Add NAME_lower and NAME_upper, which hold a new value with probability P, such as 0.9.")
    @Nullable
    Double interval;

    @Option(names = "--scores", description = "Give each row's coordinates in the model's directions instead.")
    boolean scores;

    @Mixin
    TableOutput output;

    @Mixin
    FormatOptions format;

    @Mixin
    BackendOptions backend;

    @Override
    public void run(Terminal terminal) throws IOException {
        output.check(model, x);
        if (backend.name().equals("auto") && isSmall(x)) {
            predict(predictor(), terminal);
            return;
        }
        try (PendingBackend pending = backend.openInBackground()) {
            predict(predictor().withBackend(pending.get()), terminal);
        }
    }

    /** Such a file is done before a backend has opened. */
    private static boolean isSmall(Path table) throws IOException {
        Path file = TablePath.of(table).file();
        return Files.isRegularFile(file) && Files.size(file) < SMALL_BYTES;
    }

    private Predictor predictor() throws IOException {
        Predictor predictor = Predictor.of(Fit.load(model))
                .withFormat(format.format().withDropMissing(dropMissing))
                .withScores(scores);
        return interval == null ? predictor : predictor.withInterval(interval);
    }

    private void predict(Predictor predictor, Terminal terminal) throws IOException {
        List<String> notes;
        try (ProgressBar bar = terminal.progress("predicting")) {
            Predictor watched = predictor.withProgress(bar::update);
            // Rows that go to the screen show the progress themselves, and a bar would break them up.
            notes = output.file != null
                    ? watched.predictToFile(x, output.file)
                    : (terminal.isOutputOnScreen() ? predictor : watched).predict(x, terminal.out());
        }
        terminal.warn(notes);
    }
}
