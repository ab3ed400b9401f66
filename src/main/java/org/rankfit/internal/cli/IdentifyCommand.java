package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rankfit.Summary;
import org.rankfit.SystemFit;
import org.rankfit.SystemIdentification;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.dynamics.Export;
import org.rankfit.io.Plots;
import org.rankfit.io.SummaryReader;
import org.rankfit.io.SystemFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "identify",
        customSynopsis = "rankfit identify --states FILE... [--inputs FILE...] [--lags P] [--order N] [OPTIONS]",
        description = {
            "Fit a linear system to one or more time series, and find its rank.",
            "The model is x[t+1] = A_1 x[t] + ... + A_P x[t-P+1] + B u[t] + c + noise.",
            "For a real plant, start with --lags auto, or --order auto for a model with hidden states."
        },
        footer = FormatOptions.HELP)
final class IdentifyCommand implements Subcommand {
    @Mixin
    SystemData data;

    @Option(
            names = "--order",
            paramLabel = "N",
            description = "Fit a state-space model with N hidden states, or with 'auto' as many as the data show.")
    @Nullable
    String order;

    @Option(
            names = "--max-lags",
            paramLabel = "L",
            description = "How far back --lags auto and --order look. Default: 40, or fewer for short or wide data.")
    @Nullable
    Integer maxLags;

    @Option(names = "--stable", description = "The plant is known to be stable: guarantee a stable model.")
    boolean stable;

    @Option(
            names = "--sample-time",
            paramLabel = "T",
            description = "The time between rows, for frequencies and exports. Default: the clock's step.")
    @Nullable
    Double sampleTime;

    @Mixin
    EstimatorOptions estimator;

    @Mixin
    ModelOptions model;

    @Option(
            names = "--plot-spectrum",
            paramLabel = "FILE",
            description = "Draw the singular values behind the rank or order, and the threshold.")
    @Nullable
    Path spectrum;

    @Option(
            names = "--export",
            paramLabel = "FILE.mat",
            description = "Save A, B, C, D and Ts for ss in MATLAB and Octave.")
    @Nullable
    Path export;

    @Option(
            names = "--modes",
            paramLabel = "FILE",
            description = "Save the modes' shapes, a row for each state, as .csv, .tsv or .npy.")
    @Nullable
    Path modes;

    @Option(
            names = "--eigenvalues",
            paramLabel = "FILE",
            description = "Save each mode's eigenvalue, frequency and damping, as .csv, .tsv or .npy.")
    @Nullable
    Path eigenvalues;

    @Mixin
    FitOutputs outputs;

    @Mixin
    FormatOptions format;

    @Mixin
    BackendOptions backend;

    @Override
    public void run(Terminal terminal) throws IOException {
        SystemIdentification identification = identification();
        SystemFiles files =
                data.files(identification).withFormat(format.format().withDropMissing(model.dropMissing));
        outputs.check(data.paths())
                .claimPlot("--plot-spectrum", spectrum)
                .claim("--export", export)
                .claim("--modes", modes)
                .claim("--eigenvalues", eigenvalues);
        if (export != null) {
            Export.requireName(export);
        }
        if (sampleTime != null) {
            Checks.positive("--sample-time", sampleTime);
        }
        SystemFit fit;
        try (PendingBackend pending = backend.openInBackground();
                ProgressBar bar = terminal.progress("reading");
                SummaryReader reader = files.withProgress(bar::update).open()) {
            Summary summary = outputs.checked(reader.read(pending.get()));
            bar.restart("fitting");
            fit = identification
                    .withProgress(bar::update)
                    .fit(pending.get(), summary)
                    .withAddedWarnings(reader.warnings());
            if (sampleTime != null) {
                fit = fit.withSampleTime(sampleTime, "");
            } else if (reader.sampleTime().isPresent()) {
                fit = fit.withSampleTime(reader.sampleTime().getAsDouble(), reader.timeUnit());
            }
        }
        outputs.write(fit, terminal);
        if (modes != null) {
            fit.saveModes(modes);
        }
        if (eigenvalues != null) {
            fit.saveEigenvalues(eigenvalues);
        }
        if (spectrum != null) {
            Plots.spectrum(fit, spectrum);
        }
        if (export != null) {
            fit.export(export);
        }
    }

    private SystemIdentification identification() {
        SystemIdentification settings = data.withLags(model.identification(estimator.estimator()))
                .withStable(stable)
                .withRankTest(true)
                .withDirections(outputs.showsDirections());
        settings = maxLags == null ? settings : settings.withMaxLags(maxLags);
        if (order == null) {
            return settings;
        }
        return SystemData.isAuto(order)
                ? settings.withAutoOrder()
                : settings.withOrder(SystemData.count("--order", order));
    }
}
