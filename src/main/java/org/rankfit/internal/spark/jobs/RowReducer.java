package org.rankfit.internal.spark.jobs;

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
        RowFields features, RowFields targets, @Nullable String weight, boolean dropMissing)
        implements Reducer<Summarised> {
    RowFields fields() {
        return features.then(targets)
                .then(new RowFields(weight == null ? List.of() : List.of(new Field.Scalar(weight))));
    }

    @Override
    public Summarised reduce(Backend backend, int partition, Iterator<Row> rows) {
        RowFields fields = fields();
        double[] values = new double[fields.width()];
        int dx = features.width();
        int width = dx + targets.width();
        long dropped = 0;
        try (Summary.Builder builder = Summary.builder(backend, features.names(), targets.names())) {
            for (long count = 1; rows.hasNext(); count++) {
                long number = count;
                Supplier<String> place = () -> "partition " + partition + ", row " + number;
                if (fields.read(rows.next(), values, dropMissing, place)) {
                    builder.add(
                            Arrays.copyOf(values, dx), Arrays.copyOfRange(values, dx, width), weightOf(values, place));
                } else {
                    dropped++;
                }
            }
            return Summarised.on(backend, builder.build(), dropped, 0);
        }
    }

    private double weightOf(double[] values, Supplier<String> place) {
        if (weight == null) {
            return 1;
        }
        double value = values[values.length - 1];
        if (value < 0) {
            throw RowFields.refusal(place.get(), weight, "a weight must be at least 0, but was " + value);
        }
        return value;
    }

    @Override
    public Summarised merge(Backend backend, Summarised earlier, Summarised later) {
        return earlier.merge(backend, later);
    }
}
