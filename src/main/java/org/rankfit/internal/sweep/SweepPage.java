package org.rankfit.internal.sweep;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Version;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.plot.Axis;
import org.rankfit.internal.plot.Chart;
import org.rankfit.internal.plot.HtmlPage;
import org.rankfit.internal.plot.Series;
import org.rankfit.internal.sweep.Results.Row;

/** report.html: error and rank along the grid's longest axis, for each combination of the others, and the table. */
final class SweepPage {
    private static final int MAX_PANELS = 12;
    private static final int MAX_POINTS = 250;
    private static final int MAX_ROWS = 2000;
    private static final String ESTIMATOR = "estimator";

    /** Their values are numbers, but have no order that a line should follow. */
    private static final List<String> UNORDERED = List.of("seed");

    private final List<Row> rows;
    private final List<String> methods;
    private final @Nullable String metric;
    private final String along;
    private final boolean ordered;
    private final List<String> others;

    private SweepPage(Results results) {
        rows = results.rows();
        methods = results.spec().estimators();
        metric = results.spec().ownParts().get("metric");
        List<String> axes = results.spec().axes();
        along = axes.stream()
                .max(Comparator.comparing(this::isOrdered)
                        .thenComparing(key -> categories(rows, key).size()))
                .orElse(ESTIMATOR);
        ordered = isOrdered(along);
        others = axes.stream().filter(key -> !key.equals(along)).toList();
    }

    static HtmlPage of(Results results) {
        Overview overview = new Overview(results);
        HtmlPage page = new HtmlPage("Sweep report")
                .paragraph(overview.constants() + ".")
                .paragraph(overview.effort() + " (" + results.device() + "), with rankfit " + Version.CURRENT + ".");
        results.warnings().forEach(warning -> page.paragraph("Warning: " + warning + "."));
        String generator = results.spec().ownParts().get("generator");
        if (generator != null) {
            page.paragraph("The trials come from the generator " + Words.quote(generator) + ".");
        }
        SweepPage report = new SweepPage(results);
        String error = report.metric == null
                ? "the squared Frobenius distance from the true matrix, over that matrix's squared norm"
                : "the metric " + Words.quote(report.metric);
        page.heading("Error and rank")
                .paragraph("The error is " + error + ". Bars reach two standard errors above and below the mean.");
        report.addCharts(page);
        page.heading("Table").table(overview.header(), overview.rows(MAX_ROWS));
        String omission = overview.omission(MAX_ROWS);
        return omission.isEmpty() ? page : page.paragraph(omission);
    }

    private void addCharts(HtmlPage page) {
        Map<String, List<Row>> panels = rows.stream()
                .collect(Collectors.groupingBy(
                        row -> Overview.describe(row.cell(), others), LinkedHashMap::new, Collectors.toList()));
        panels.entrySet().stream().limit(MAX_PANELS).forEach(panel -> addPanel(page, panel.getKey(), panel.getValue()));
        if (panels.size() > MAX_PANELS) {
            page.paragraph("The plots show " + MAX_PANELS + " of the " + panels.size() + " combinations of "
                    + String.join(", ", others) + ".");
        }
    }

    private void addPanel(HtmlPage page, String setting, List<Row> all) {
        int cells = all.size() / methods.size();
        int stride = (cells + MAX_POINTS - 1) / MAX_POINTS;
        List<Row> panel = IntStream.range(0, all.size())
                .filter(i -> i / methods.size() % stride == 0)
                .mapToObj(all::get)
                .toList();
        if (stride > 1) {
            page.paragraph(
                    "The next two plots show one in " + stride + " of the " + cells + " values of " + along + ".");
        }
        List<String> names = categories(panel, along);
        Axis x = !ordered ? Axis.categories(along, names) : along.equals("n") ? Axis.log(along) : Axis.auto(along);
        ToDoubleFunction<Row> position = row -> ordered && value(row, along) instanceof Number number
                ? number.doubleValue()
                : names.indexOf(Overview.text(value(row, along)));
        String suffix = setting.isEmpty() ? "" : ": " + setting;
        Chart errors = Chart.of("Error" + suffix, x, Axis.auto("mean " + (metric == null ? "relative error" : metric)));
        Chart ranks = Chart.of("Rank" + suffix, x, Axis.linear("mean rank of the estimate"));
        for (String method : methods) {
            List<Row> own =
                    panel.stream().filter(row -> row.estimator().equals(method)).toList();
            errors = errors.with(series(own, position, ErrorStatistics::errorMean)
                    .withErrors(column(
                            own,
                            row -> Double.isNaN(row.statistics().errorSd())
                                    ? 0
                                    : 2 * row.statistics().standardError())));
            ranks = ranks.with(series(own, position, ErrorStatistics::rankMean));
        }
        page.chart(errors).chart(ranks);
    }

    private Series series(List<Row> own, ToDoubleFunction<Row> position, ToDoubleFunction<ErrorStatistics> statistic) {
        String name = own.get(0).estimator();
        double[] x = column(own, position);
        double[] y = column(own, row -> statistic.applyAsDouble(row.statistics()));
        return ordered ? Series.line(name, x, y) : Series.points(name, x, y);
    }

    private boolean isOrdered(String key) {
        return !UNORDERED.contains(key) && rows.stream().allMatch(row -> value(row, key) instanceof Number);
    }

    private static List<String> categories(List<Row> rows, String key) {
        return rows.stream()
                .map(row -> Overview.text(value(row, key)))
                .distinct()
                .toList();
    }

    private static Object value(Row row, String key) {
        return key.equals(ESTIMATOR) ? row.estimator() : row.cell().values().getOrDefault(key, "");
    }

    private static double[] column(List<Row> rows, ToDoubleFunction<Row> value) {
        return rows.stream().mapToDouble(value).toArray();
    }
}
