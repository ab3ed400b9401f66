package org.rankfit.spark;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.rankfit.Summary;
import org.rankfit.device.Backend;

/** Summarises rows of [features | targets | weight]. */
record RowReducer(
        List<String> features,
        List<String> targets,
        @Nullable String weight,
        boolean dropMissing) implements Reducer<SparkSummary> {
    RowReducer {
        features = List.copyOf(features);
        targets = List.copyOf(targets);
        if (features.isEmpty() || targets.isEmpty()) {
            throw new IllegalArgumentException("features and targets must each name at least one column");
        }
    }

    List<String> columns() {
        return Columns.concat(Columns.concat(features, targets), weight == null ? List.of() : List.of(weight));
    }

    @Override
    public SparkSummary reduce(Backend backend, int partition, Iterator<Row> rows) {
        List<String> names = columns();
        double[] values = new double[names.size()];
        int dx = features.size();
        int width = dx + targets.size();
        long dropped = 0;
        try (Summary.Builder builder = Summary.builder(backend, features, targets)) {
            for (long count = 1; rows.hasNext(); count++) {
                long number = count;
                Supplier<String> place = () -> "partition " + partition + ", row " + number;
                if (Columns.read(rows.next(), names, values, dropMissing, place)) {
                    builder.add(
                            Arrays.copyOf(values, dx), Arrays.copyOfRange(values, dx, width), weightOf(values, place));
                } else {
                    dropped++;
                }
            }
            return new SparkSummary(builder.build(), dropped, 0);
        }
    }

    private double weightOf(double[] values, Supplier<String> place) {
        if (weight == null) {
            return 1;
        }
        double value = values[values.length - 1];
        if (value < 0) {
            throw Columns.refusal(place.get(), weight, "a weight must be at least 0, but was " + value);
        }
        return value;
    }

    @Override
    public SparkSummary merge(Backend backend, SparkSummary earlier, SparkSummary later) {
        return earlier.merge(backend, later);
    }
}
