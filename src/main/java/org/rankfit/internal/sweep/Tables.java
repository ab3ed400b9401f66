package org.rankfit.internal.sweep;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rankfit.internal.io.AtomicFile;
import org.rankfit.internal.io.CsvWriter;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.simulate.Outcomes;

/** The rows of summary.csv and trials.csv. */
final class Tables {
    private static final List<String> STATISTICS =
            List.of("estimator", "trials", "failed", "error_mean", "error_sd", "error_max", "rank_mean");
    private static final List<String> SHARES = List.of("rank_exact", "rank_excess");

    private final Spec spec;
    private final List<String> summaryKeys;
    private final List<String> trialKeys;

    Tables(Spec spec) {
        this.spec = spec;
        List<String> keys = spec.keys();
        summaryKeys = keys.stream().filter(key -> !key.equals("trials")).toList();
        trialKeys = spec.axes().contains("trials") ? keys : summaryKeys;
    }

    void writeSummary(Path file, Results results) throws IOException {
        AtomicFile.writeText(file, out -> {
            CsvWriter csv = new CsvWriter(out)
                    .header(Stream.of(summaryKeys, STATISTICS, spec.testsRank() ? SHARES : List.<String>of())
                            .flatMap(List::stream)
                            .toList());
            for (Results.Row row : results.rows()) {
                ErrorStatistics statistics = row.statistics();
                writeValues(csv, row.cell(), summaryKeys)
                        .text(row.estimator())
                        .integer(statistics.trials())
                        .integer(statistics.failed())
                        .number(statistics.errorMean())
                        .number(statistics.errorSd())
                        .number(statistics.errorMax())
                        .number(statistics.rankMean());
                if (spec.testsRank()) {
                    csv.number(statistics.exactShare()).number(statistics.excessShare());
                }
                csv.endRow();
            }
        });
    }

    /** The cell's rank is called true_rank here, as rank is the estimate's. */
    String trialHeader() {
        Stream<String> keys = trialKeys.stream().map(key -> key.equals("rank") ? "true_rank" : key);
        return String.join(",", keys.toList()) + ",estimator,trial,error,rank\n";
    }

    String trialRows(Cell cell, Outcomes outcomes) throws IOException {
        StringWriter values = new StringWriter();
        writeValues(new CsvWriter(values), cell, trialKeys);
        List<String> starts = spec.estimators().stream()
                .map(name -> values + "," + name + ",")
                .toList();
        StringBuilder rows = new StringBuilder();
        for (int place = 0; place < outcomes.count(); place++) {
            for (int m = 0; m < starts.size(); m++) {
                rows.append(starts.get(m)).append(outcomes.first() + place).append(',');
                rows.append(CsvWriter.format(outcomes.error(place, m))).append(',');
                rows.append(CsvWriter.format(outcomes.rank(place, m))).append('\n');
            }
        }
        return rows.toString();
    }

    private static CsvWriter writeValues(CsvWriter csv, Cell cell, List<String> keys) throws IOException {
        Map<String, Object> values = cell.values();
        for (String key : keys) {
            Object value = values.getOrDefault(key, "");
            if (value instanceof Double real) {
                csv.number(real);
            } else if (value instanceof Long whole) {
                csv.integer(whole);
            } else {
                csv.text(value.toString());
            }
        }
        return csv;
    }
}
