package org.rankfit.internal.spark.jobs;

import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** The roles of a Dataset's columns in a regression. */
public record RegressionColumns(
        List<String> features,
        List<String> targets,
        @Nullable String weight,
        boolean dropMissing) {
    public RegressionColumns {
        features = List.copyOf(features);
        targets = List.copyOf(targets);
        if (features.isEmpty() || targets.isEmpty()) {
            throw new IllegalArgumentException("features and targets must each name at least one column");
        }
        Frame.requireDistinct(
                Lists.concat(Lists.concat(features, targets), weight == null ? List.of() : List.of(weight)));
    }

    public Summarised summarise(Dataset<Row> data) {
        Frame frame = new Frame(data);
        RowReducer reducer = new RowReducer(Fields.of(frame, features), Fields.of(frame, targets), weight, dropMissing);
        Column[] values = reducer.fields().select(frame).toArray(Column[]::new);
        return reducer.run(frame.data().select(values), Summarised.class);
    }
}
