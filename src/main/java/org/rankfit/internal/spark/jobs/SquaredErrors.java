package org.rankfit.internal.spark.jobs;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.rankfit.device.Backend;

/** Sums the squared errors of rows of [labels | predictions]. */
public final class SquaredErrors implements Reducer<SquaredErrors.Sum> {
    private static final long serialVersionUID = 1;

    record Sum(double squares, long count) implements Serializable {}

    private final RowFields fields;

    private SquaredErrors(RowFields fields) {
        this.fields = fields;
    }

    /** Over all targets of the rows that have every label and prediction. */
    public static double rootMeanSquare(Dataset<Row> data, String label, String prediction) {
        Frame frame = new Frame(data);
        RowFields fields = RowFields.of(frame, List.of(label, prediction));
        int labels = fields.all().get(0).width();
        if (fields.width() != 2 * labels) {
            throw new IllegalArgumentException(
                    "a row has " + labels + " labels, but " + (fields.width() - labels) + " predictions");
        }
        Dataset<Row> pairs = frame.data().select(fields.select(frame).toArray(Column[]::new));
        Sum sum = new SquaredErrors(fields).run(pairs, Sum.class);
        if (sum.count() == 0) {
            throw new IllegalArgumentException("no row has both its labels and its predictions");
        }
        return Math.sqrt(sum.squares() / (double) sum.count());
    }

    @Override
    public Sum reduce(Backend backend, int partition, Iterator<Row> rows) {
        double[] values = new double[fields.width()];
        int targets = values.length / 2;
        double squares = 0;
        long count = 0;
        while (rows.hasNext()) {
            if (fields.read(rows.next(), values, true, () -> "partition " + partition)) {
                for (int j = 0; j < targets; j++) {
                    squares += Math.pow(values[j] - values[targets + j], 2);
                }
                count += targets;
            }
        }
        return new Sum(squares, count);
    }

    @Override
    public Sum merge(Backend backend, Sum earlier, Sum later) {
        return new Sum(earlier.squares() + later.squares(), earlier.count() + later.count());
    }
}
