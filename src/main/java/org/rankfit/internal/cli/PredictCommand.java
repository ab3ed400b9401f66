package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rankfit.Fit;
import org.rankfit.internal.io.AtomicFile;
import org.rankfit.io.Predictor;
import org.rankfit.io.Table;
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

    @Mixin
    TableOutput output;

    @Mixin
    FormatOptions format;

    @Override
    public void run(Terminal terminal) throws IOException {
        output.check(model, x);
        Predictor predictor =
                Predictor.of(Fit.load(model)).withFormat(format.format().withDropMissing(dropMissing));
        Path file = output.file;
        List<String> notes = new ArrayList<>();
        try (ProgressBar bar = terminal.progress("predicting")) {
            Predictor watched = predictor.withProgress(bar::update);
            if (file == null) {
                // Rows that go to the screen show the progress themselves, and a bar would break them up.
                notes.addAll((terminal.isOutputOnScreen() ? predictor : watched).predict(x, terminal.out()));
            } else if (file.toString().matches("(?is).*\\.(npy|tsv|gz)")) {
                Table predictions = watched.predict(x);
                predictions.write(file);
                notes.addAll(predictions.warnings());
            } else {
                AtomicFile.writeText(file, out -> notes.addAll(watched.predict(x, out)));
            }
        }
        terminal.warn(notes);
    }
}
