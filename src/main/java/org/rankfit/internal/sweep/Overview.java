package org.rankfit.internal.sweep;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.io.CsvWriter;
import org.rankfit.internal.simulate.Cell;

/** A sweep's results for a person: what all cells share in one line, and a table of the rest. */
public final class Overview {
    private final Results results;
    private final List<String> axes;
    private final boolean hasFailures;

    public Overview(Results results) {
        this.results = results;
        axes = results.spec().axes();
        hasFailures =
                results.statistics().stream().flatMap(List::stream).anyMatch(statistics -> statistics.failed() > 0);
    }

    /** The values that all cells have in common. */
    public String constants() {
        Map<String, Object> common =
                new LinkedHashMap<>(results.spec().cells().get(0).values());
        results.spec().cells().forEach(cell -> common.entrySet()
                .retainAll(cell.values().entrySet()));
        return describe(results.spec().cells().get(0), List.copyOf(common.keySet()));
    }

    /** The work and where it ran. */
    public String effort() {
        int cells = results.spec().cells().size();
        return String.format(
                Locale.ROOT,
                "%,d trials in %,d %s took %.1f s on %s",
                results.spec().trials(),
                cells,
                cells == 1 ? "cell" : "cells",
                results.seconds(),
                results.backend());
    }

    public List<String> header() {
        List<String> header = new ArrayList<>(axes);
        header.addAll(List.of("estimator", "mean error", "sd", "max", "mean rank"));
        if (results.spec().testsRank()) {
            header.addAll(List.of("exact rank", "too high"));
        }
        if (hasFailures) {
            header.add("failed");
        }
        return header;
    }

    /** The first rows of the summary. */
    public List<List<String>> rows(int limit) {
        return results.rows().stream().limit(limit).map(this::row).toList();
    }

    /** Says that {@link #rows} left some out, or is empty. */
    public String omission(int limit) {
        int total = results.statistics().size() * results.spec().estimators().size();
        return total > limit ? "These are the first " + limit + " of the " + total + " rows in summary.csv." : "";
    }

    /** "key = value" for those of the keys that the cell has. */
    public static String describe(Cell cell, List<String> keys) {
        Map<String, Object> values = cell.values();
        return keys.stream()
                .filter(values::containsKey)
                .map(key -> key + " = " + text(values.get(key)))
                .collect(Collectors.joining(", "));
    }

    static String text(@Nullable Object value) {
        return value instanceof Double real ? CsvWriter.format(real) : value == null ? "" : value.toString();
    }

    private List<String> row(Results.Row row) {
        Map<String, Object> values = row.cell().values();
        List<String> cells = new ArrayList<>();
        axes.forEach(key -> cells.add(text(values.get(key))));
        ErrorStatistics statistics = row.statistics();
        cells.add(row.estimator());
        cells.add(figure("%.3e", statistics.errorMean()));
        cells.add(figure("%.2e", statistics.errorSd()));
        cells.add(figure("%.2e", statistics.errorMax()));
        cells.add(figure("%.2f", statistics.rankMean()));
        if (results.spec().testsRank()) {
            cells.add(figure("%.1f%%", 100 * statistics.exactShare()));
            cells.add(figure("%.1f%%", 100 * statistics.excessShare()));
        }
        if (hasFailures) {
            cells.add(Long.toString(statistics.failed()));
        }
        return cells;
    }

    private static String figure(String format, double value) {
        return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, format, value);
    }
}
