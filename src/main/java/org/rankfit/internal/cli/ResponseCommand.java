package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.Response;
import org.rankfit.SystemFit;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.data.FileForecast;
import org.rankfit.io.Plots;
import org.rankfit.io.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "response",
        customSynopsis = "rankfit response MODEL --kind impulse|step|frequency [OPTIONS]",
        description = {
            "Print a saved system's impulse, step or frequency response as CSV.",
            "There is a column STATE<-INPUT for each pair. Without inputs, a shock of size 1 to each state stands in."
        })
final class ResponseCommand implements Subcommand {
    private static final int FREQUENCIES = 200;

    @Parameters(paramLabel = "MODEL", description = "What identify saved with --out.")
    Path model;

    @Option(
            names = "--kind",
            paramLabel = "KIND",
            required = true,
            description = {
                "impulse    to a pulse of size 1 that lasts one step",
                "step       to a lasting step of size 1",
                "frequency  the gain, and the phase in degrees, by cycles per unit of time"
            })
    Response.Kind kind;

    @Option(
            names = "--steps",
            paramLabel = "H",
            description = "The last step, or the number of frequencies. Default: until it settles, or 200.")
    @Nullable
    Integer steps;

    @Option(names = "--sample-time", paramLabel = "T", description = "The time between rows. Default: the model's.")
    @Nullable
    Double sampleTime;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw it, as .svg or .png; a Bode plot for frequency.")
    @Nullable
    Path plot;

    @Mixin
    TableOutput output;

    @Override
    public void run(Terminal terminal) throws IOException {
        output.check(model).claimPlot("--plot", plot);
        SystemFit system = FileForecast.requireSystem(Fit.load(model), "a response");
        if (sampleTime != null) {
            system = system.withSampleTime(Checks.positive("--sample-time", sampleTime), "");
        }
        Response response =
                switch (kind) {
                    case IMPULSE -> system.impulseResponse(Objects.requireNonNullElseGet(steps, system::settlingSteps));
                    case STEP -> system.stepResponse(Objects.requireNonNullElseGet(steps, system::settlingSteps));
                    case FREQUENCY -> system.frequencyResponse(Objects.requireNonNullElse(steps, FREQUENCIES));
                };
        if (plot != null) {
            Plots.response(system, response, plot);
        }
        output.write(Table.of(response.columns(), response.values()), terminal);
        if (system.spectralRadius() >= 1) {
            terminal.warn(
                    List.of("The model is not stable, so its responses do not settle, and no experiment would show"
                            + " its frequency response."));
        }
    }
}
