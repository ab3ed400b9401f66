package org.rankfit.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.rankfit.spark.SparkCluster.LOCAL;
import static org.rankfit.spark.SparkCluster.TOLERANCE;
import static org.rankfit.spark.SparkCluster.assertRefused;
import static org.rankfit.spark.SparkCluster.assertSameFit;
import static org.rankfit.spark.SparkCluster.columns;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.Estimator;
import org.rankfit.Fit;
import org.rankfit.Regression;

class SparkPipelineTest {
    private static final List<Row> ROWS = rows();
    private static final Dataset<Row> DATA =
            SparkCluster.table("a double, b double, c double, y double, z double, w double", ROWS, 1);

    @Test
    @OnEachRelease
    void crossValidationChoosesTheRankAndItsModelSurvivesSaving(@TempDir Path folder) throws IOException {
        RankfitRegression stage = new RankfitRegression().setEstimator("rrr").setRank(1);
        Pipeline pipeline = new Pipeline().setStages(new PipelineStage[] {
            assembler("features", "a", "b", "c"), assembler("label", "y", "z"), stage
        });
        CrossValidatorModel tuned = new CrossValidator()
                .setEstimator(pipeline)
                .setEstimatorParamMaps(new ParamGridBuilder()
                        .addGrid(stage.rank(), new int[] {1, 2})
                        .build())
                .setEvaluator(new RankfitEvaluator())
                .setNumFolds(2)
                .fit(DATA);
        tuned.write().overwrite().save(folder.toString());
        CrossValidatorModel loaded = CrossValidatorModel.load(folder.toString());

        RankfitRegressionModel best = (RankfitRegressionModel) ((PipelineModel) loaded.bestModel()).stages()[2];
        Fit expected = Regression.using(Estimator.reducedRank(2)).fit(LOCAL, columns(ROWS, 0, 3), columns(ROWS, 3, 2));
        assertSameFit(expected, best.fit());
        assertEquals(2, best.getOrDefault(best.rank()));
        // The noise has the deviation 0.1.
        assertEquals(0.1, loaded.avgMetrics()[1], 0.02);
        Vector first = loaded.transform(DATA).first().getAs("prediction");
        assertArrayEquals(expected.predict(columns(ROWS.subList(0, 1), 0, 3)).toRowMajor(), first.toArray(), TOLERANCE);
        RankfitRegression saved = (RankfitRegression) ((Pipeline) loaded.getEstimator()).getStages()[2];
        assertEquals("rrr", saved.getOrDefault(saved.estimator()));
    }

    @Test
    void oneTargetIsANumberThatSparksEvaluatorTakes() {
        Dataset<Row> data = DATA.selectExpr("array(a, b, c) as x", "y", "w");
        RankfitRegressionModel model = new RankfitRegression()
                .setFeaturesCol("x")
                .setLabelCol("y")
                .setWeightCol("w")
                .setEstimator("ridge")
                .setPenalty(3)
                .setFitIntercept(false)
                .fit(data);
        assertSameFit(
                Regression.using(Estimator.ridge().withPenalty(3))
                        .withIntercept(false)
                        .fit(
                                LOCAL,
                                columns(ROWS, 0, 3),
                                columns(ROWS, 3, 1),
                                columns(ROWS, 5, 1).toRowMajor()),
                model.fit());
        Dataset<Row> predicted = model.transform(data);
        assertEquals(model.transformSchema(data.schema()), predicted.schema());
        assertEquals(
                new RegressionEvaluator().setLabelCol("y").evaluate(predicted),
                new RankfitEvaluator().setLabelCol("y").evaluate(predicted),
                TOLERANCE);
        Dataset<Row> missing = DATA.selectExpr("array(a, null, c) as other");
        assertNull(model.copy(ParamMap.empty())
                .setFeaturesCol("other")
                .transform(missing)
                .first()
                .get(1));
    }

    @Test
    void badParametersAreRefusedBeforeAnyJob() {
        Dataset<Row> data = DATA.selectExpr("array(a, b) as features", "y as label", "'text' as words");
        assertRefused(
                "needs a rank",
                () -> new RankfitRegression().setEstimator("rrr").transformSchema(data.schema()));
        assertRefused(
                "only one",
                () -> new RankfitRegression().setRank(1).setAutoRank(true).fit(data));
        assertRefused(
                "must be numeric",
                () -> new RankfitRegression().setFeaturesCol("words").fit(data));
        assertRefused(
                "already has",
                () -> new RankfitRegression().setPredictionCol("words").fit(data));
    }

    private static VectorAssembler assembler(String output, String... inputs) {
        return new VectorAssembler().setInputCols(inputs).setOutputCol(output);
    }

    /** The coefficients have rank 2. */
    private static List<Row> rows() {
        Random random = new Random(1);
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            double a = random.nextGaussian();
            double b = random.nextGaussian();
            double c = random.nextGaussian();
            rows.add(RowFactory.create(
                    a, b, c, a - b + 0.1 * random.nextGaussian(), 1 + c + 0.1 * random.nextGaussian(), 1.0 + i % 3));
        }
        return rows;
    }
}
