package org.rankfit.internal.spark.jobs;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.Matrix;

/** Appends a fit's predictions to a Dataset. */
@SuppressWarnings("serial") // javac takes any package named internal for one of the JDK, when a lambda is sent.
public final class PredictionColumns {
    static final String PLACE = "a row to predict";
    private static final String ALL = "__rankfit_predictions";

    /** Takes from a struct what {@link Fit#predict} takes, with NaN for what is missing. */
    interface Regressors extends Serializable {
        double[] of(Row row);
    }

    private PredictionColumns() {}

    /** A column for each target, from the columns that the fit names. */
    public static Dataset<Row> byTarget(Fit fit, Dataset<Row> data) {
        Frame frame = new Frame(data);
        Column all = predictions(fit, frame, RowFields.named(frame, fit.features(), fit.levels()));
        return byTarget(fit, frame, frame.data(), List.of(), all, "_predicted");
    }

    /** One column of the given kind for all targets, from one column of all features. */
    public static Dataset<Row> together(Fit fit, Dataset<Row> data, String features, String name, ColumnKind kind) {
        Frame frame = new Frame(data);
        int dx = fit.features().size();
        Field field = dx == 1 && ColumnKind.of(features, frame.type(features)) == ColumnKind.NUMBER
                ? new Field.Scalar(features)
                : new Field.Entries(features, dx);
        Column all = col(ALL);
        Column value =
                switch (kind) {
                    case NUMBER -> all.getItem(0);
                    case ARRAY -> all;
                    case VECTOR -> when(all.isNotNull(), org.apache.spark.ml.functions.array_to_vector(all));
                };
        Dataset<Row> predicted = frame.data().withColumn(ALL, predictions(fit, frame, new RowFields(List.of(field))));
        return frame.with(predicted, List.of(ALL), List.of(name), List.of(value));
    }

    /** See {@link Frame#with}. The column {@code all} comes from {@link #predictions}. */
    static Dataset<Row> byTarget(
            Fit fit, Frame frame, Dataset<Row> derived, List<String> helpers, Column all, String suffix) {
        return frame.with(
                derived.withColumn(ALL, all),
                Lists.concat(helpers, List.of(ALL)),
                fit.targets().stream().map(target -> target + suffix).toList(),
                IntStream.range(0, fit.targets().size())
                        .mapToObj(j -> col(ALL).getItem(j))
                        .toList());
    }

    /** The array of all targets, or null where a regressor is missing. */
    static Column predictions(Fit fit, Column struct, Regressors regressors) {
        UDF1<@Nullable Row, double @Nullable []> predict = row -> row == null ? null : predict(fit, regressors.of(row));
        return udf(predict, DataTypes.createArrayType(DataTypes.DoubleType, false))
                .apply(struct);
    }

    private static Column predictions(Fit fit, Frame frame, RowFields fields) {
        int width = fields.width();
        return predictions(fit, struct(fields.select(frame).toArray(Column[]::new)), row -> {
            double[] values = new double[width];
            fields.read(row, values, true, () -> PLACE);
            return values;
        });
    }

    private static double @Nullable [] predict(Fit fit, double[] x) {
        return Arrays.stream(x).anyMatch(Double::isNaN)
                ? null
                : fit.predict(Matrix.ofRowMajor(1, x.length, x)).toRowMajor();
    }
}
