package org.rankfit.internal.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankfit.Fit;
import org.rankfit.SystemFit;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.report.FitSummary;
import org.rankfit.internal.report.LeadingModes;

/** Prints a fit for a person. */
final class FitReport {
    private static final int MOST_COLUMNS = 8;
    private static final int MOST_ROWS = 8;

    private final Fit fit;

    FitReport(Fit fit) {
        this.fit = fit;
    }

    /** {@link FitSummary} in the command line's words. */
    List<List<String>> summary() {
        return FitSummary.of(fit).stream()
                .map(row -> List.of(row.get(0), Flags.render(row.get(1))))
                .toList();
    }

    void print(Terminal terminal) throws IOException {
        TextTable table = new TextTable();
        summary().forEach(row -> table.row(row.toArray()));
        int warnings = fit.warnings().size();
        table.row("warnings", warnings == 0 ? "none" : warnings + ", on standard error")
                .print(terminal);
        printCoefficients(terminal);
        printModes(terminal);
    }

    private void printModes(Terminal terminal) throws IOException {
        LeadingModes modes = LeadingModes.of(fit, MOST_ROWS);
        if (modes.rows().isEmpty()) {
            return;
        }
        TextTable table = new TextTable(modes.header().toArray(String[]::new));
        modes.rows().forEach(row -> table.row(row.toArray()));
        terminal.println("");
        table.print(terminal);
        if (modes.more() > 0) {
            terminal.println("and " + modes.more() + " more, which --eigenvalues saves");
        }
    }

    /** Shows a model that is small enough to read. */
    private void printCoefficients(Terminal terminal) throws IOException {
        List<String> inputs = fit instanceof SystemFit system ? system.inputColumns() : List.of();
        if (fit.features().size() + inputs.size() > MOST_COLUMNS
                || fit.targets().size() > MOST_ROWS
                || (fit instanceof SystemFit system && system.hasHiddenStates())) {
            return;
        }
        TextTable table = new TextTable(Stream.of(List.of(""), fit.features(), inputs, List.of("intercept"))
                .flatMap(List::stream)
                .toArray(String[]::new));
        double[][] a = fit.coefficients().toArray();
        double[][] b = FitAccess.model(fit).terms().inputCoefficients().toArray();
        double[] c = fit.intercept();
        IntStream.range(0, a.length).forEach(i -> {
            String target = fit.targets().get(i) + (fit instanceof SystemFit ? "[t+1]" : "");
            Stream<Double> terms = Stream.of(a[i], b[i], new double[] {c[i]})
                    .flatMapToDouble(Arrays::stream)
                    .boxed();
            table.row(Stream.concat(Stream.of(target), terms).toArray());
        });
        terminal.println("");
        table.print(terminal);
    }
}
