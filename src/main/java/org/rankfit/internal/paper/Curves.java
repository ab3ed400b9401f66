package org.rankfit.internal.paper;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.rankfit.internal.plot.Axis;
import org.rankfit.internal.plot.Chart;
import org.rankfit.internal.plot.Series;
import org.rankfit.sweep.SweepRow;

/** A sweep's rows as one curve for each estimator, along the spec's {@code key}. */
record Curves(List<SweepRow> rows, String key, String label) {
    Map<String, List<SweepRow>> byEstimator() {
        return rows.stream()
                .collect(Collectors.groupingBy(SweepRow::estimator, LinkedHashMap::new, Collectors.toList()));
    }

    Chart errors(String title) {
        return chart(title, Axis.log("relative squared error (mean ± sd)"), SweepRow::errorMean, SweepRow::errorSd);
    }

    Chart ranks(String title) {
        return chart(title, Axis.linear("effective rank (mean)"), SweepRow::rankMean, row -> 0);
    }

    private Chart chart(String title, Axis axis, ToDoubleFunction<SweepRow> value, ToDoubleFunction<SweepRow> error) {
        Chart chart = Chart.of(title, Axis.linear(label), axis);
        for (Map.Entry<String, List<SweepRow>> entry : byEstimator().entrySet()) {
            List<SweepRow> curve = entry.getValue();
            chart = chart.with(Series.line(entry.getKey(), column(curve, this::position), column(curve, value))
                    .withErrors(column(curve, error)));
        }
        return chart;
    }

    private double position(SweepRow row) {
        return ((Number) Objects.requireNonNull(row.cell().values().get(key))).doubleValue();
    }

    private static double[] column(List<SweepRow> rows, ToDoubleFunction<SweepRow> value) {
        return rows.stream().mapToDouble(value).toArray();
    }
}
