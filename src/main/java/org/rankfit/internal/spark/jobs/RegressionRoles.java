package org.rankfit.internal.spark.jobs;

import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.summary.Categories;

/** The roles of a Dataset's columns in a regression. */
public record RegressionRoles(
        List<String> features,
        List<String> targets,
        @Nullable String weight,
        List<String> categorical,
        boolean dropMissing) {
    public RegressionRoles {
        features = List.copyOf(features);
        targets = List.copyOf(targets);
        categorical = List.copyOf(categorical);
        if (features.isEmpty() || targets.isEmpty()) {
            throw new IllegalArgumentException("features and targets must each name at least one column");
        }
        Frame.requireDistinct(
                Lists.concat(Lists.concat(features, targets), weight == null ? List.of() : List.of(weight)));
    }

    public Summarised summarise(Dataset<Row> data) {
        Frame frame = new Frame(data);
        RowFields x = RowFields.of(frame, features, categorical, true);
        RowFields y = RowFields.of(frame, targets, categorical, false);
        Categories levels = LevelCensus.of(frame, new RowReducer(x, y, weight, dropMissing).fields(), categorical);
        RowReducer reducer = new RowReducer(x.with(levels), y.with(levels), weight, dropMissing);
        Column[] values = reducer.fields().select(frame).toArray(Column[]::new);
        return reducer.run(frame.data().select(values), Summarised.class).with(levels);
    }
}
