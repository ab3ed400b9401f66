package org.rankfit.spark;

import org.apache.spark.ml.evaluation.Evaluator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.rankfit.internal.spark.jobs.SquaredErrors;

/**
 * The root mean square error over all targets, for {@code CrossValidator}: Spark's own evaluator takes only one target.
 * Labels and predictions are numbers, arrays or Vectors. A row in which one of them is null or NaN is left out.
 */
public final class RankfitEvaluator extends Evaluator implements DefaultParamsWritable {
    private static final long serialVersionUID = 1;

    /** Spark's name for this instance. */
    private final String uid;

    /** Starts from the defaults. */
    public RankfitEvaluator() {
        this(Identifiable.randomUID("rankfitEvaluator"));
    }

    /**
     * Starts from the defaults, as Spark does to copy or load one.
     *
     * @param uid a name that is unique in the application
     */
    public RankfitEvaluator(String uid) {
        this.uid = uid;
        setDefault(labelCol(), "label");
        setDefault(predictionCol(), "prediction");
    }

    @Override
    public String uid() {
        return uid;
    }

    /** {@return the column of the true values} By default {@code label}. */
    public Param<String> labelCol() {
        return new Param<>(this, "labelCol", "the column of the true values");
    }

    /** {@return the column of the predictions} By default {@code prediction}. */
    public Param<String> predictionCol() {
        return new Param<>(this, "predictionCol", "the column of the predictions");
    }

    /**
     * Sets {@link #labelCol()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitEvaluator setLabelCol(String value) {
        set(labelCol(), value);
        return this;
    }

    /**
     * Sets {@link #predictionCol()}.
     *
     * @param value the new value
     * @return this
     */
    public RankfitEvaluator setPredictionCol(String value) {
        set(predictionCol(), value);
        return this;
    }

    @Override
    public double evaluate(Dataset<?> data) {
        return SquaredErrors.rootMeanSquare(data.toDF(), getOrDefault(labelCol()), getOrDefault(predictionCol()));
    }

    @Override
    public boolean isLargerBetter() {
        return false;
    }

    @Override
    public RankfitEvaluator copy(ParamMap extra) {
        return defaultCopy(extra);
    }

    /** {@return the reader, through which Spark loads a saved evaluator} */
    public static MLReader<RankfitEvaluator> read() {
        return new DefaultParamsReader<>();
    }

    /**
     * Loads a saved evaluator.
     *
     * @param path the folder, on any of Spark's file systems
     * @return the evaluator
     */
    public static RankfitEvaluator load(String path) {
        return read().load(path);
    }
}
