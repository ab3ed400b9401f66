package org.rankfit.spark;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/**
 * The parameters of {@link RankfitRegression} and its model, as a {@code ParamGridBuilder} takes them. They mean what the
 * settings of {@link org.rankfit.Regression} and {@link SparkRegression} do.
 */
public sealed interface RankfitParams extends Params permits RankfitRegression, RankfitRegressionModel {
    /** {@return the Vector or array of features, or one number} By default {@code features}. */
    default Param<String> featuresCol() {
        return new Param<>(this, "featuresCol", "the Vector or array of features, or one number");
    }

    /** {@return the Vector or array of targets, or one number} By default {@code label}. */
    default Param<String> labelCol() {
        return new Param<>(this, "labelCol", "the Vector or array of targets, or one number");
    }

    /** {@return the column to add, of the same kind as the labels} By default {@code prediction}. */
    default Param<String> predictionCol() {
        return new Param<>(this, "predictionCol", "the column to add, of the same kind as the labels");
    }

    /** {@return the column of the rows' weights} Not set by default. */
    default Param<String> weightCol() {
        return new Param<>(this, "weightCol", "the column of the rows' weights");
    }

    /** {@return one of {@link org.rankfit.Estimator#names()}} By default {@code shrinkage}. */
    default Param<String> estimator() {
        return new Param<>(this, "estimator", "one of Estimator.names()");
    }

    /** {@return the rank, for an estimator that takes one; 0 for none} By default {@code 0}. */
    default IntParam rank() {
        return new IntParam(this, "rank", "the rank, for an estimator that takes one; 0 for none");
    }

    /** {@return whether the rank test chooses the rank} By default {@code false}. */
    default BooleanParam autoRank() {
        return new BooleanParam(this, "autoRank", "whether the rank test chooses the rank");
    }

    /** {@return the penalty, for an estimator that takes one} Not set by default. */
    default DoubleParam penalty() {
        return new DoubleParam(this, "penalty", "the penalty, for an estimator that takes one");
    }

    /** {@return the noise level, if it is known} Not set by default. */
    default DoubleParam sigma() {
        return new DoubleParam(this, "sigma", "the noise level, if it is known");
    }

    /** {@return the probability with which a threshold or bound may fail} By default {@code 0.05}. */
    default DoubleParam delta() {
        return new DoubleParam(this, "delta", "the probability with which a threshold or bound may fail");
    }

    /** {@return whether to fit an intercept} By default {@code true}. */
    default BooleanParam fitIntercept() {
        return new BooleanParam(this, "fitIntercept", "whether to fit an intercept");
    }

    /** {@return whether to make the fit independent of the columns' units} By default {@code false}. */
    default BooleanParam standardization() {
        return new BooleanParam(this, "standardization", "whether to make the fit independent of the columns' units");
    }

    /** {@return whether to drop a row with a null or NaN, rather than refuse the data} By default {@code false}. */
    default BooleanParam dropMissing() {
        return new BooleanParam(
                this, "dropMissing", "whether to drop a row with a null or NaN, rather than refuse the data");
    }

    /** {@return the driver's backend} By default {@code auto}. */
    default Param<String> backend() {
        return new Param<>(this, "backend", "the driver's backend");
    }
}
