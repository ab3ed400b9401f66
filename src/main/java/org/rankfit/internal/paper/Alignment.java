package org.rankfit.internal.paper;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.rankfit.internal.io.AtomicFile;
import org.rankfit.internal.io.CsvWriter;
import org.rankfit.sweep.SweepRow;

/** Table 1: the error over the 51 ways to align A with a fixed X. */
final class Alignment {
    private static final List<String> COLUMNS = List.of("rank", "estimator", "error_mean", "error_sd", "error_max");

    /** The paper's mean, standard deviation and maximum. */
    private static final Map<String, String> PUBLISHED = Map.of(
            "10 tlse", "1.67e-07, 1.03e-07, 4.75e-07",
            "10 rsc", "1.37e-07, 1.23e-07, 7.62e-07",
            "45 tlse", "5.49e-06, 6.90e-07, 8.20e-06",
            "45 rsc", "8.37e-06, 4.86e-06, 2.31e-05");

    /** Statistics over the alignments, of each alignment's mean error. */
    record Row(int rank, String estimator, double mean, double sd, double max) {
        static Row of(int rank, String estimator, double[] errors) {
            double mean = Arrays.stream(errors).average().orElseThrow();
            double squares =
                    Arrays.stream(errors).map(e -> (e - mean) * (e - mean)).sum();
            return new Row(
                    rank,
                    estimator,
                    mean,
                    Math.sqrt(squares / (errors.length - 1)),
                    Arrays.stream(errors).max().orElseThrow());
        }

        List<String> text() {
            return List.of(
                    Integer.toString(rank),
                    estimator,
                    rounded(mean),
                    rounded(sd),
                    rounded(max),
                    PUBLISHED.getOrDefault(rank + " " + estimator, ""));
        }
    }

    private Alignment() {}

    /** Returns the table as text, with its header first. */
    static List<List<String>> run(Output output) throws IOException {
        Curves low = new Curves(output.sweep("alignment-r10"), "shift", "shift of the singular vectors of X");
        Curves high = new Curves(output.sweep("alignment-r45"), low.key(), low.label());
        List<Row> rows = Stream.concat(rows(10, low), rows(45, high)).toList();
        AtomicFile.writeText(output.folder().resolve("table1.csv"), out -> {
            CsvWriter csv = new CsvWriter(out).header(COLUMNS);
            for (Row row : rows) {
                csv.integer(row.rank).text(row.estimator).row(row.mean, row.sd, row.max);
            }
        });

        List<List<String>> text = new ArrayList<>();
        text.add(List.of("rank", "estimator", "mean", "sd", "max", "published mean, sd, max"));
        rows.forEach(row -> text.add(row.text()));
        output.page()
                .heading("Table 1: alignment of A with X")
                .paragraph(
                        "One X with variances 1, 4, …, 2500 is fixed, and the right singular vectors of A are those of X,"
                                + " shifted circularly. The table has statistics of the mean error over 51 shifts. The published"
                                + " values do not follow from the setting that the paper describes, and nothing here is tuned"
                                + " to match them.")
                .table(text.get(0), text.subList(1, text.size()));
        output.plot("alignment-r10-error", low.errors("Alignment, r = 10, σ = 0.1"));
        output.plot("alignment-r45-error", high.errors("Alignment, r = 45, σ = 0.4"));
        return text;
    }

    private static Stream<Row> rows(int rank, Curves curves) {
        return curves.byEstimator().entrySet().stream()
                .map(entry -> Row.of(
                        rank,
                        entry.getKey(),
                        entry.getValue().stream()
                                .mapToDouble(SweepRow::errorMean)
                                .toArray()));
    }

    private static String rounded(double value) {
        return String.format(Locale.ROOT, "%.2e", value);
    }
}
