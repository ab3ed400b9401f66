package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.rankfit.device.Backend;
import org.rankfit.internal.paper.Paper;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "reproduce", description = "Run the paper's experiments, and write their table and plots.")
final class ReproduceCommand implements Subcommand {
    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The folder for report.html, table1.csv, and each plot with its numbers.")
    Path out = Path.of("");

    @Mixin
    BackendOptions backendOptions = new BackendOptions();

    @Override
    public void run(Terminal terminal) throws IOException {
        List<List<String>> rows;
        try (Backend backend = backendOptions.open();
                ProgressBar bar = terminal.progress("reproduce")) {
            rows = Paper.reproduce(backend, out, bar::update);
        }
        TextTable table = new TextTable(rows.get(0).toArray(String[]::new));
        rows.stream().skip(1).forEach(row -> table.row(row.toArray()));
        terminal.println("Table 1: relative error over the alignments of A with X\n");
        table.print(terminal);
        terminal.println("\nWrote report.html, table1.csv and the plots to " + out);
    }
}
