package org.rankfit.spark;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Words;
import scala.collection.Seq;

/** Appends a fit's predictions to a Dataset. */
final class PredictionColumns {
    private static final String ALL = "__rankfit_predictions";

    private PredictionColumns() {}

    static Dataset<Row> add(Fit fit, Dataset<Row> data, List<Column> regressors, String suffix) {
        List<Column> columns = new ArrayList<>(List.of(col("*")));
        for (int j = 0; j < fit.targets().size(); j++) {
            String name = fit.targets().get(j) + suffix;
            if (Arrays.stream(data.columns()).anyMatch(name::equalsIgnoreCase)) {
                throw new IllegalArgumentException(
                        "the Dataset already has a column " + Words.quote(name) + ": rename or drop it");
            }
            columns.add(col(ALL).getItem(j).as(name));
        }
        Column values = array(regressors.stream()
                .map(value -> coalesce(value, lit(Double.NaN)))
                .toArray(Column[]::new));
        UDF1<Seq<Double>, double @Nullable []> predict = row -> predict(fit, row);
        Column all = udf(predict, DataTypes.createArrayType(DataTypes.DoubleType, false))
                .apply(values);
        return data.withColumn(ALL, all).select(columns.toArray(Column[]::new)).drop(ALL);
    }

    private static double @Nullable [] predict(Fit fit, Seq<Double> row) {
        double[] x = new double[row.length()];
        for (int j = 0; j < x.length; j++) {
            x[j] = row.apply(j);
            if (Double.isNaN(x[j])) {
                return null;
            }
        }
        return fit.predict(Matrix.ofRowMajor(1, x.length, x)).toRowMajor();
    }
}
