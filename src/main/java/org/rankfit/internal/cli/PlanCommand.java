package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.rankfit.sweep.Plan;
import org.rankfit.sweep.SweepSpec;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "plan",
        description = "Find the samples that a target error needs, and the rank worth estimating.",
        footer = {
            "%nA spec with one cell. For your own A, put \"matrix\": \"a.csv\" in place of dx, rank and decay:",
            "  {\"scenario\": \"regression\", \"dx\": 20, \"n\": 1000, \"rank\": 5, \"sigma\": 1, \"decay\": 1}"
        })
final class PlanCommand implements Subcommand {
    @Parameters(paramLabel = "SPEC", description = "A sweep's JSON file, with one value for each key.")
    Path spec = Path.of("");

    @Option(
            names = "--epsilon",
            required = true,
            paramLabel = "E",
            description = "The target for |estimate - A|, in the Frobenius norm: neither squared nor relative.")
    double epsilon;

    @Option(names = "--effort", paramLabel = "F", description = "A factor on the simulation's work limit. Default: 1.")
    double effort = 1;

    @Option(names = "--json", description = "Print the plan as JSON.")
    boolean json;

    @Mixin
    BackendOptions backendOptions = new BackendOptions();

    @Override
    public void run(Terminal terminal) throws IOException {
        try (PendingBackend backend = backendOptions.openInBackground()) {
            SweepSpec read = SweepSpec.load(spec);
            for (String warning : read.warnings()) {
                terminal.warn(warning);
            }
            Plan plan = Plan.of(backend.get(), read, epsilon, effort);
            if (json) {
                terminal.println(plan.toJson().strip());
            } else {
                print(plan, read.cells().get(0).values(), terminal);
            }
            for (String warning : plan.warnings()) {
                terminal.warn(warning);
            }
        }
    }

    private void print(Plan plan, Map<String, Object> cell, Terminal terminal) throws IOException {
        terminal.println(
                "Samples for |estimate - A| <= " + epsilon + ", failing with probability " + cell.get("delta"));
        double lower = plan.samplesLowerBound().value();
        TextTable samples = new TextTable()
                .row(
                        "  any estimator, lower bound",
                        Double.isFinite(lower) ? String.format(Locale.ROOT, "%.0f", lower) : "out of reach");
        plan.samplesByEstimator()
                .forEach((name, n) -> samples.row(
                        "  " + name + ", simulated", n.isPresent() ? Long.toString(n.getAsLong()) : "not reached"));
        samples.print(terminal);

        terminal.println("\nWith n = " + cell.get("n") + " samples");
        new TextTable()
                .row("  rank worth estimating", plan.optimalRank() + " of " + cell.get("rank"))
                .row("  squared error, order of the least", plan.errorFloor().value())
                .row(
                        "  squared error, upper bound for " + plan.upperBoundEstimator(),
                        plan.upperBound().value())
                .print(terminal);
        terminal.println("\n" + String.join("\n", plan.notes()));
    }
}
