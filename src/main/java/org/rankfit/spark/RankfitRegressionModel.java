package org.rankfit.spark;

import org.apache.spark.ml.Model;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.rankfit.Fit;
import org.rankfit.internal.spark.jobs.ColumnKind;
import org.rankfit.internal.spark.jobs.Frame;
import org.rankfit.internal.spark.jobs.PredictionColumns;
import org.rankfit.internal.spark.jobs.StoredFit;
import scala.Option;

/**
 * What {@link RankfitRegression} fits. It adds one column of predictions, which is a number, an array or a Vector as the
 * labels were, and null for a row with a null or NaN feature. A saved model opens in every later version of rankfit.
 */
public final class RankfitRegressionModel extends Model<RankfitRegressionModel> implements RankfitParams, MLWritable {
    private static final long serialVersionUID = 1;
    private static final String DATA = "/data";

    /** Spark's name for this instance. */
    private final String uid;

    /** The fitted model. */
    private final Fit fit;

    /** How the labels were held. */
    private final ColumnKind kind;

    RankfitRegressionModel(String uid, Fit fit, ColumnKind kind) {
        this.uid = uid;
        this.fit = fit;
        this.kind = kind;
    }

    @Override
    public String uid() {
        return uid;
    }

    /** {@return the fit, with its coefficients, rank and warnings} */
    public Fit fit() {
        return fit;
    }

    /**
     * Sets {@link #featuresCol()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegressionModel setFeaturesCol(String value) {
        set(featuresCol(), value);
        return this;
    }

    /**
     * Sets {@link #predictionCol()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegressionModel setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    @Override
    public Dataset<Row> transform(Dataset<?> data) {
        return PredictionColumns.together(
                fit, data.toDF(), getOrDefault(featuresCol()), getOrDefault(predictionCol()), kind);
    }

    @Override
    public StructType transformSchema(StructType schema) {
        return withPrediction(this, schema, kind);
    }

    @Override
    public RankfitRegressionModel copy(ParamMap extra) {
        return copyValues(new RankfitRegressionModel(uid, fit, kind), extra).setParent(parent());
    }

    @Override
    public MLWriter write() {
        return new Writer(this);
    }

    /** {@return the reader, through which Spark loads a saved model} */
    public static MLReader<RankfitRegressionModel> read() {
        return new Reader();
    }

    /**
     * Loads a saved model.
     *
     * @param path the folder, on any of Spark's file systems
     * @return the model
     */
    public static RankfitRegressionModel load(String path) {
        return read().load(path);
    }

    static StructType withPrediction(RankfitParams params, StructType schema, ColumnKind kind) {
        String features = params.getOrDefault(params.featuresCol());
        String prediction = params.getOrDefault(params.predictionCol());
        ColumnKind.of(features, Frame.type(schema, features));
        Frame.requireFree(schema, prediction);
        return schema.add(
                prediction,
                switch (kind) {
                    case NUMBER -> DataTypes.DoubleType;
                    case ARRAY -> DataTypes.createArrayType(DataTypes.DoubleType, false);
                    case VECTOR -> SQLDataTypes.VectorType();
                });
    }

    private static final class Writer extends MLWriter {
        private final RankfitRegressionModel model;

        Writer(RankfitRegressionModel model) {
            this.model = model;
        }

        @Override
        public void saveImpl(String path) {
            new DefaultParamsWriter(model).session(sparkSession()).saveImpl(path);
            new StoredFit(model.fit, model.kind).write(sparkSession(), path + DATA);
        }
    }

    private static final class Reader extends MLReader<RankfitRegressionModel> {
        @Override
        @SuppressWarnings("deprecation") // Its successor is absent from Spark 3.5.
        public RankfitRegressionModel load(String path) {
            DefaultParamsReader.Metadata metadata =
                    DefaultParamsReader.loadMetadata(path, sc(), RankfitRegressionModel.class.getName());
            StoredFit stored = StoredFit.read(sparkSession(), path + DATA);
            RankfitRegressionModel model =
                    new RankfitRegressionModel(metadata.uid(), stored.fit(), stored.prediction());
            metadata.getAndSetParams(model, Option.empty());
            return model;
        }
    }
}
