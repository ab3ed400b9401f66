package org.rankfit.spark;

import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.rankfit.Fit;
import org.rankfit.Regression;
import org.rankfit.device.Backend;
import org.rankfit.internal.spark.jobs.ColumnKind;
import org.rankfit.internal.spark.jobs.Frame;

/**
 * A stage of a Spark ML Pipeline that fits all targets at once, by {@link SparkRegression}. It saves and loads with its
 * Pipeline, and can be tuned by {@code CrossValidator}: with {@link RankfitEvaluator} for several targets. Like Spark's
 * own stages it is changed by its setters, which belong to one thread.
 */
public final class RankfitRegression extends Estimator<RankfitRegressionModel>
        implements RankfitParams, DefaultParamsWritable {
    private static final long serialVersionUID = 1;

    /** Spark's name for this instance. */
    private final String uid;

    /** Starts from the defaults. */
    public RankfitRegression() {
        this(Identifiable.randomUID("rankfit"));
    }

    /**
     * Starts from the defaults, as Spark does to copy or load one.
     *
     * @param uid a name that is unique in the application
     */
    public RankfitRegression(String uid) {
        this.uid = uid;
        setDefault(featuresCol(), "features");
        setDefault(labelCol(), "label");
        setDefault(predictionCol(), "prediction");
        setDefault(estimator(), "shrinkage");
        setDefault(rank(), 0);
        setDefault(autoRank(), false);
        setDefault(delta(), 0.05);
        setDefault(fitIntercept(), true);
        setDefault(standardization(), false);
        setDefault(dropMissing(), false);
        setDefault(backend(), "auto");
    }

    @Override
    public String uid() {
        return uid;
    }

    /**
     * Sets {@link #featuresCol()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setFeaturesCol(String value) {
        set(featuresCol(), value);
        return this;
    }

    /**
     * Sets {@link #labelCol()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setLabelCol(String value) {
        set(labelCol(), value);
        return this;
    }

    /**
     * Sets {@link #predictionCol()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    /**
     * Sets {@link #weightCol()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setWeightCol(String value) {
        set(weightCol(), value);
        return this;
    }

    /**
     * Sets {@link #estimator()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setEstimator(String value) {
        set(estimator(), value);
        return this;
    }

    /**
     * Sets {@link #rank()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setRank(int value) {
        set(rank(), value);
        return this;
    }

    /**
     * Sets {@link #autoRank()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setAutoRank(boolean value) {
        set(autoRank(), value);
        return this;
    }

    /**
     * Sets {@link #penalty()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setPenalty(double value) {
        set(penalty(), value);
        return this;
    }

    /**
     * Sets {@link #sigma()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setSigma(double value) {
        set(sigma(), value);
        return this;
    }

    /**
     * Sets {@link #delta()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setDelta(double value) {
        set(delta(), value);
        return this;
    }

    /**
     * Sets {@link #fitIntercept()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setFitIntercept(boolean value) {
        set(fitIntercept(), value);
        return this;
    }

    /**
     * Sets {@link #standardization()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setStandardization(boolean value) {
        set(standardization(), value);
        return this;
    }

    /**
     * Sets {@link #dropMissing()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setDropMissing(boolean value) {
        set(dropMissing(), value);
        return this;
    }

    /**
     * Sets {@link #backend()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitRegression setBackend(String value) {
        set(backend(), value);
        return this;
    }

    @Override
    public RankfitRegressionModel fit(Dataset<?> data) {
        transformSchema(data.schema());
        SparkRegression columns = SparkRegression.of(
                        List.of(getOrDefault(featuresCol())), List.of(getOrDefault(labelCol())))
                .withDropMissing((Boolean) getOrDefault(dropMissing()));
        if (isSet(weightCol()) && !getOrDefault(weightCol()).isEmpty()) {
            columns = columns.withWeightColumn(getOrDefault(weightCol()));
        }
        try (Backend driver = Backend.named(getOrDefault(backend()))) {
            Fit fit = columns.fit(driver, regression(), data.toDF());
            RankfitRegressionModel model = new RankfitRegressionModel(uid, fit, labelKind(data.schema()));
            return copyValues(model, ParamMap.empty()).setParent(this);
        }
    }

    /** Also refuses parameters that are out of range or do not go together. */
    @Override
    public StructType transformSchema(StructType schema) {
        regression();
        return RankfitRegressionModel.withPrediction(this, schema, labelKind(schema));
    }

    @Override
    public RankfitRegression copy(ParamMap extra) {
        return defaultCopy(extra);
    }

    /** {@return the reader, through which Spark loads a saved stage} */
    public static MLReader<RankfitRegression> read() {
        return new DefaultParamsReader<>();
    }

    /**
     * Loads a saved stage.
     *
     * @param path the folder, on any of Spark's file systems
     * @return the stage
     */
    public static RankfitRegression load(String path) {
        return read().load(path);
    }

    private ColumnKind labelKind(StructType schema) {
        String label = getOrDefault(labelCol());
        return ColumnKind.of(label, Frame.type(schema, label));
    }

    private Regression regression() {
        Regression regression = Regression.using(chosenEstimator())
                .withDelta((Double) getOrDefault(delta()))
                .withIntercept((Boolean) getOrDefault(fitIntercept()))
                .withStandardize((Boolean) getOrDefault(standardization()));
        return isSet(sigma()) ? regression.withSigma((Double) getOrDefault(sigma())) : regression;
    }

    private org.rankfit.Estimator chosenEstimator() {
        String name = getOrDefault(estimator());
        int rank = (Integer) getOrDefault(rank());
        boolean autoRank = (Boolean) getOrDefault(autoRank());
        if (autoRank && rank != 0) {
            throw new IllegalArgumentException("rank is " + rank + " and autoRank is true: set only one of them");
        }
        org.rankfit.Estimator chosen = autoRank
                ? org.rankfit.Estimator.autoRanked(name)
                : rank == 0 ? org.rankfit.Estimator.named(name) : org.rankfit.Estimator.named(name, rank);
        return isSet(penalty()) ? chosen.withPenalty((Double) getOrDefault(penalty())) : chosen;
    }
}
