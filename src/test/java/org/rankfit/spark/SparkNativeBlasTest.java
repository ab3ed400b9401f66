package org.rankfit.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.ludovic.netlib.blas.BLAS;
import java.lang.management.ManagementFactory;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.Fit;
import org.rankfit.testing.Jvm;
import org.rankfit.testing.SystemBlas;

/** MLlib on the system's OpenBLAS, and rankfit on its own, in one process. */
class SparkNativeBlasTest {
    @ParameterizedTest
    @ValueSource(strings = {"MLlib first", "rankfit first"})
    void bothFitInEitherOrder(String order) throws Exception {
        SystemBlas.require();
        new Jvm()
                .with(ManagementFactory.getRuntimeMXBean().getInputArguments().toArray(String[]::new))
                .with("-Ddev.ludovic.netlib.blas.nativeLibPath=" + SystemBlas.FILE)
                .run(Both.class, order);
    }

    static final class Both {
        private Both() {}

        public static void main(String[] order) {
            SparkSession spark = SparkSession.builder()
                    .master("local[1]")
                    .config("spark.driver.host", "127.0.0.1")
                    .config("spark.ui.enabled", false)
                    .config("spark.sql.warehouse.dir", System.getenv("SPARK_HOME") + "/warehouse")
                    .getOrCreate();
            Dataset<Row> data = new VectorAssembler()
                    .setInputCols(new String[] {"a", "b"})
                    .setOutputCol("features")
                    .transform(spark.range(50).selectExpr("id as a", "id % 7 as b", "2 * id - id % 7 as label"));
            if (order[0].equals("rankfit first")) {
                fitByRankfit(data);
            }
            assertEquals(2, new LinearRegression().fit(data).coefficients().apply(0), 1e-9);
            assertEquals("JNIBLAS", BLAS.getInstance().getClass().getSimpleName());
            fitByRankfit(data);
            spark.stop();
        }

        private static void fitByRankfit(Dataset<Row> data) {
            Fit fit = new RankfitRegression().setEstimator("lse").fit(data).fit();
            assertEquals("cpu", fit.backend());
            assertEquals(2, fit.coefficients().get(0, 0), 1e-9);
        }
    }
}
