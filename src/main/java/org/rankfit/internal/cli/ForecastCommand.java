package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.io.Predictor;
import org.rankfit.io.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "forecast",
        customSynopsis = "rankfit forecast MODEL --states FILE --steps H [--inputs FILE] [OPTIONS]",
        description = "Run a saved system forward from the end of a series, and print the states as CSV.",
        footer = FormatOptions.HELP)
final class ForecastCommand implements Subcommand {
    @Parameters(paramLabel = "MODEL", description = "What identify saved with --out.")
    Path model;

    @Option(
            names = "--states",
            paramLabel = "FILE",
            required = true,
            description =
                    "A series; its latest row is now. With --id, a forecast for each; with --time, the clock goes on.")
    Path states;

    @Option(names = "--steps", paramLabel = "H", required = true, description = "How many states to predict.")
    int steps;

    @Option(
            names = "--inputs",
            paramLabel = "FILE",
            description = "The inputs from now on: H rows, of which the first acts on the first prediction. They may"
                    + " follow a row for each earlier row of the states. With feedthrough, give one row more.")
    @Nullable
    Path inputs;

    @Option(
            names = "--interval",
            paramLabel = "P",
            description = "Add NAME_lower and NAME_upper, which hold the state with probability P, such as 0.9.")
    @Nullable
    Double interval;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw a fan chart, as .svg or .png.")
    @Nullable
    Path plot;

    @Mixin
    TableOutput output;

    @Mixin
    FormatOptions format;

    @Override
    public void run(Terminal terminal) throws IOException {
        output.check(model, states, inputs).claimPlot("--plot", plot);
        Table future;
        try (ProgressBar bar = terminal.progress("reading")) {
            Predictor predictor =
                    Predictor.of(Fit.load(model)).withFormat(format.format()).withProgress(bar::update);
            predictor = interval == null ? predictor : predictor.withInterval(interval);
            predictor = plot == null ? predictor : predictor.withPlot(plot);
            future = inputs == null ? predictor.forecast(states, steps) : predictor.forecast(states, inputs, steps);
        }
        output.write(future, terminal);
    }
}
