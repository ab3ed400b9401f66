package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.Summary;
import org.rankfit.SystemFit;
import org.rankfit.internal.model.ModelFile;
import org.rankfit.internal.report.FitPage;
import org.rankfit.io.Plots;
import org.rankfit.io.Table;
import picocli.CommandLine.Option;

/** The options that say where a fit goes. */
final class FitOutputs {
    @Option(
            names = "--out",
            paramLabel = "MODEL",
            description = "Save the model, for predict and forecast: as JSON, or in factors if the name ends in .npz.")
    @Nullable
    Path model;

    @Option(
            names = "--coefficients",
            paramLabel = "FILE",
            description = "Save the matrix A, a row for each target, as .csv, .tsv or .npy.")
    @Nullable
    Path coefficients;

    @Option(
            names = "--plot",
            paramLabel = "FILE",
            description = "Draw the spectrum against the threshold (fit), or the eigenvalues on the unit circle"
                    + " (identify), as .svg or .png.")
    @Nullable
    Path plot;

    @Option(
            names = "--loadings",
            paramLabel = "FILE",
            description = "Save each feature's and target's part in each direction, as .csv, .tsv or .npy.")
    @Nullable
    Path loadings;

    @Option(
            names = "--report",
            paramLabel = "FILE",
            description = "Write one HTML page about the fit: its rank, directions, coefficients and warnings.")
    @Nullable
    Path report;

    @Option(names = "--json", description = "Print the model in place of the summary.")
    boolean json;

    OutputPaths check(List<Path> inputs) throws IOException {
        return new OutputPaths(inputs)
                .claim("--out", model)
                .claim("--coefficients", coefficients)
                .claim("--loadings", loadings)
                .claim("--report", report)
                .claimPlot("--plot", plot);
    }

    /** Refuses, before the fit, to hold more coefficients in JSON than it can. */
    Summary checked(Summary data) {
        if (json || (model != null && !ModelFile.isArchive(model))) {
            ModelFile.requireFitsJson(data.targets().size(), data.features().size());
        }
        return data;
    }

    boolean showsDirections() {
        return loadings != null || report != null;
    }

    void write(Fit fit, Terminal terminal) throws IOException {
        if (model != null) {
            fit.save(model);
        }
        if (coefficients != null) {
            Table.of(fit.features(), fit.coefficients()).write(coefficients);
        }
        if (loadings != null) {
            fit.directions().save(loadings);
        }
        if (report != null) {
            List<String> warnings = fit.warnings().stream().map(Flags::render).toList();
            FitPage.of(fit, new FitReport(fit).summary(), warnings).write(report);
        }
        if (plot != null && fit instanceof SystemFit system) {
            Plots.eigenvalues(system, plot);
        } else if (plot != null) {
            Plots.spectrum(fit, plot);
        }
        if (json) {
            terminal.out().write(fit.toJson());
        } else {
            new FitReport(fit).print(terminal);
        }
        terminal.warn(fit.warnings());
    }
}
