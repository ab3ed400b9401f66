package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.SystemIdentification;
import org.rankfit.io.Plots;
import org.rankfit.io.SummaryReader;
import org.rankfit.io.SystemFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "identify",
        customSynopsis = "rankfit identify --states FILE... [--inputs FILE...] [--lags P] [OPTIONS]",
        description = {
            "Fit a linear system to one or more time series, and find its rank.",
            "The model is x[t+1] = A_1 x[t] + ... + A_P x[t-P+1] + B u[t] + c + noise."
        },
        footer = {FormatOptions.HELP, "%nExample: rankfit identify --states run1.csv run2.csv --lags 2 --out model.json"
        })
final class IdentifyCommand implements Subcommand {
    @Mixin
    SystemData data;

    @Mixin
    EstimatorOptions estimator;

    @Mixin
    ModelOptions model;

    @Option(names = "--plot-spectrum", paramLabel = "FILE", description = "Draw the spectrum against the threshold.")
    @Nullable
    Path spectrum;

    @Mixin
    FitOutputs outputs;

    @Mixin
    FormatOptions format;

    @Mixin
    BackendOptions backend;

    @Override
    public void run(Terminal terminal) throws IOException {
        SystemFiles files = data.files().withFormat(format.format().withDropMissing(model.dropMissing));
        SystemIdentification identification = model.identification(estimator.estimator(), data.lags)
                .withRankTest(true)
                .withDirections(outputs.showsDirections());
        outputs.check(data.paths()).claimPlot("--plot-spectrum", spectrum);
        Fit fit;
        try (PendingBackend pending = backend.openInBackground();
                ProgressBar bar = terminal.progress("reading");
                SummaryReader reader = files.withProgress(bar::update).open()) {
            fit = identification.fit(pending.get(), reader.read(pending.get())).withAddedWarnings(reader.warnings());
        }
        outputs.write(fit, terminal);
        if (spectrum != null) {
            Plots.spectrum(fit, spectrum);
        }
    }
}
