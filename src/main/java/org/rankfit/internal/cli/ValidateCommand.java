package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.Validation;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.Json;
import org.rankfit.internal.report.DynamicsSections;
import org.rankfit.internal.report.FitPage;
import org.rankfit.io.Plots;
import org.rankfit.io.Predictor;
import org.rankfit.io.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "validate",
        customSynopsis = "rankfit validate MODEL --states FILE... [--inputs FILE...] [OPTIONS]",
        description = {
            "Score a saved system on other data: one step ahead, and in a free run.",
            "A free run gets the inputs, and no state after its first rows. The residuals are tested for whiteness."
        },
        footer = FormatOptions.HELP)
final class ValidateCommand implements Subcommand {
    private static final int MOST_STATES = 40;

    @Parameters(paramLabel = "MODEL", description = "What identify saved with --out.")
    Path model;

    @Option(
            names = "--states",
            paramLabel = "FILE",
            arity = "1..*",
            required = true,
            description = "A file for each trajectory, with a row for each instant.")
    List<Path> states = new ArrayList<>();

    @Option(
            names = "--inputs",
            paramLabel = "FILE",
            arity = "1..*",
            description = "The inputs, a file for each trajectory. Default: the model's columns in --states.")
    List<Path> inputs = new ArrayList<>();

    @Option(
            names = "--drop-missing",
            description = "Start anew after a row with a missing value instead of refusing it.")
    boolean dropMissing;

    @Option(names = "--json", description = "Print JSON in place of the table.")
    boolean json;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Save the measured and the predicted states, as .csv, .tsv or .npy.")
    @Nullable
    Path out;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw measured against predicted, as .svg or .png.")
    @Nullable
    Path plot;

    @Option(names = "--report", paramLabel = "FILE", description = "Write the model's HTML page, with these scores.")
    @Nullable
    Path report;

    @Mixin
    FormatOptions format;

    @Override
    public void run(Terminal terminal) throws IOException {
        new OutputPaths(Stream.of(List.of(model), states, inputs)
                        .flatMap(List::stream)
                        .toList())
                .claim("--out", out)
                .claim("--report", report)
                .claimPlot("--plot", plot);
        Fit fit = Fit.load(model);
        Validation validation;
        try (ProgressBar bar = terminal.progress("reading")) {
            validation = Predictor.of(fit)
                    .withFormat(format.format().withDropMissing(dropMissing))
                    .withProgress(bar::update)
                    .validate(states, inputs);
        }
        if (out != null) {
            predictions(validation).write(out);
        }
        if (plot != null) {
            Plots.validation(validation, plot);
        }
        if (report != null) {
            DynamicsSections.addValidation(
                            FitPage.of(fit, new FitReport(fit).summary(), rendered(fit.warnings())),
                            validation,
                            rendered(validation.warnings()))
                    .write(report);
        }
        if (json) {
            Json.write(terminal.out(), toJson(validation));
        } else {
            print(validation, terminal);
        }
        terminal.warn(validation.warnings());
    }

    private static List<String> rendered(List<String> warnings) {
        return warnings.stream().map(Flags::render).toList();
    }

    private static Table predictions(Validation validation) {
        List<String> names = new ArrayList<>(List.of("trajectory", "instant"));
        validation.states().forEach(state -> names.addAll(List.of(state, state + "_oneStep", state + "_freeRun")));
        List<Matrix> parts = List.of(
                validation.measured(),
                validation.oneStep().values(),
                validation.freeRun().values());
        Matrix instants = validation.instants();
        double[][] rows = new double[validation.samples()][names.size()];
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < names.size(); j++) {
                rows[i][j] =
                        j < 2 ? instants.get(i, j) + 1 : parts.get((j - 2) % 3).get(i, (j - 2) / 3);
            }
        }
        return Table.of(names, Matrix.of(rows));
    }

    private static void print(Validation validation, Terminal terminal) throws IOException {
        List<List<String>> scores = DynamicsSections.scores(validation);
        TextTable table = new TextTable(scores.get(0).toArray(String[]::new));
        scores.stream().skip(1).limit(MOST_STATES).forEach(row -> table.row(row.toArray()));
        table.print(terminal);
        if (validation.states().size() > MOST_STATES) {
            terminal.println("--json has all " + validation.states().size() + " states.");
        }
        terminal.println("\nerror: the root mean square over " + Words.count(validation.samples(), "instant")
                + ". fit: 1 - error / standard deviation.");
        terminal.println("The residuals one step ahead are " + DynamicsSections.whiteness(validation) + ".");
    }

    private static Map<String, Object> toJson(Validation validation) {
        Map<String, @Nullable Object> whiteness = new LinkedHashMap<>();
        boolean tested = validation.whitenessPValue().isPresent();
        whiteness.put("white", tested ? validation.isWhite() : null);
        whiteness.put("pValue", tested ? validation.whitenessPValue().getAsDouble() : null);
        Map<String, Object> result = new LinkedHashMap<>();
        result.put("states", validation.states());
        result.put("samples", validation.samples());
        result.put("oneStep", toJson(validation.oneStep()));
        result.put("freeRun", toJson(validation.freeRun()));
        result.put("whiteness", whiteness);
        result.put("warnings", validation.warnings());
        return result;
    }

    private static Map<String, Object> toJson(Validation.Prediction prediction) {
        Map<String, Object> result = new LinkedHashMap<>();
        result.put("error", prediction.error());
        result.put("fit", prediction.fit());
        return result;
    }
}
