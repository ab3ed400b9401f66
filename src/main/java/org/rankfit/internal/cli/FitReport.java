package org.rankfit.internal.cli;

import static org.rankfit.internal.cli.TextTable.number;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.SystemFit;
import org.rankfit.internal.base.Words;

/** A fit in a dozen lines, for a person. */
final class FitReport {
    private static final int MOST_VALUES = 6;
    private static final int MOST_COLUMNS = 8;
    private static final int MOST_ROWS = 8;

    /** Beyond this size, the SVD in pure Java would be a noticeable part of the run. */
    private static final int MOST_ENTRIES = 40_000;

    private final Fit fit;
    private final boolean sigmaGiven;

    FitReport(Fit fit, boolean sigmaGiven) {
        this.fit = fit;
        this.sigmaGiven = sigmaGiven;
    }

    void print(Terminal terminal) throws IOException {
        String units = fit.standardized() ? ", in standardized units" : "";
        TextTable table = new TextTable()
                .row("data", sizes())
                .row("estimator", fit.estimator().name() + (fit.standardized() ? ", on standardized columns" : ""))
                .row(
                        "rank",
                        fit.rank() + " of at most "
                                + Math.min(fit.features().size(), fit.targets().size()))
                .row("certified rank", certifiedRank())
                .row("noise level", noiseLevel(units));
        if (fit.rank() > 1 && (long) fit.features().size() * fit.targets().size() <= MOST_ENTRIES) {
            // The rank alone hides how weak the last directions are.
            table.row(
                    "singular values",
                    firstOf(Arrays.stream(fit.singularValues())
                            .mapToObj(TextTable::number)
                            .toList()));
        }
        fit.threshold().ifPresent(threshold -> table.row("threshold", number(threshold) + units));
        fit.penalty().ifPresent(penalty -> table.row("penalty", number(penalty) + units));
        fit.errorBound()
                .ifPresent(bound -> table.row(
                        "error bound",
                        number(bound.value()) + " on the squared error of A" + units + ", with probability "
                                + bound.probability() + " (--json has the assumptions)"));
        table.row("R squared", rSquared());
        if (fit instanceof SystemFit system) {
            double radius = system.spectralRadius();
            table.row("spectral radius", number(radius) + (radius < 1 ? ", stable" : ", not stable"));
            table.row("eigenvalues", eigenvalues(system.eigenvalues()));
        }
        int warnings = fit.warnings().size();
        table.row("backend", fit.backend())
                .row("warnings", warnings == 0 ? "none" : warnings + ", on standard error")
                .print(terminal);
        printCoefficients(terminal);
    }

    private String sizes() {
        if (fit instanceof SystemFit system) {
            return Words.count(fit.samples(), "transition") + ", "
                    + Words.count(fit.targets().size(), "state") + ", "
                    + Words.count(system.inputs().size(), "input") + ", " + Words.count(system.lags(), "lag");
        }
        return Words.count(fit.samples(), "sample") + ", "
                + Words.count(fit.features().size(), "feature") + ", "
                + Words.count(fit.targets().size(), "target");
    }

    private String certifiedRank() {
        if (fit.certifiedRank().isEmpty()) {
            return "unknown, as the noise level is";
        }
        return fit.certifiedRank().getAsInt() + ", by tlse at delta = " + fit.delta();
    }

    private String noiseLevel(String units) {
        if (fit.sigma().isEmpty()) {
            return "unknown";
        }
        return number(fit.sigma().getAsDouble()) + (sigmaGiven ? ", as given" : ", estimated" + units);
    }

    private String rSquared() {
        double[] values = fit.rSquared();
        double[] sorted = Arrays.stream(values).sorted().toArray();
        String mean = number(Arrays.stream(values).average().orElseThrow()) + " on the fitted rows";
        return values.length == 1
                ? mean
                : mean + " (the mean; targets range from " + number(sorted[0]) + " to "
                        + number(sorted[values.length - 1]) + ")";
    }

    /** A complex pair is shown once. */
    private static String eigenvalues(Matrix values) {
        List<String> shown = new ArrayList<>();
        for (double[] value : values.toArray()) {
            if (value[1] >= 0) {
                shown.add(number(value[0]) + (value[1] > 0 ? " +/- " + number(value[1]) + "i" : ""));
            }
        }
        return firstOf(shown);
    }

    private static String firstOf(List<String> shown) {
        return String.join(", ", shown.subList(0, Math.min(shown.size(), MOST_VALUES)))
                + (shown.size() > MOST_VALUES ? ", ..." : "");
    }

    /** Shows a model that is small enough to read. */
    private void printCoefficients(Terminal terminal) throws IOException {
        List<String> inputs = fit instanceof SystemFit system ? system.inputs() : List.of();
        if (fit.features().size() + inputs.size() > MOST_COLUMNS
                || fit.targets().size() > MOST_ROWS) {
            return;
        }
        TextTable table = new TextTable(Stream.of(List.of(""), fit.features(), inputs, List.of("intercept"))
                .flatMap(List::stream)
                .toArray(String[]::new));
        double[][] a = fit.coefficients().toArray();
        double[][] b =
                fit instanceof SystemFit system ? system.inputCoefficients().toArray() : new double[a.length][0];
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
