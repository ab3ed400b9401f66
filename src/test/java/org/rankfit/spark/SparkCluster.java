package org.rankfit.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.spark.ExceptionFailure;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.junit.jupiter.api.function.Executable;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.device.Backend;

/** The one cluster of all Spark tests: two executor processes on loopback. Spark stops it as the JVM exits. */
final class SparkCluster {
    static final double TOLERANCE = 1e-10;

    /** The pure Java backend, so that expected values share no kernel with the executors' ones. */
    static final Backend LOCAL = Backend.named("ejml", 1);

    static final SparkSession SPARK = start();

    private static final String FAILING = "rankfit.test.failing";

    private SparkCluster() {}

    private static SparkSession start() {
        try {
            // Workers insist on this folder, though the class path below has every jar.
            Files.createDirectories(Path.of(System.getenv("SPARK_HOME"), "jars"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return SparkSession.builder()
                .master("local-cluster[2,2,1024]")
                .config(Map.ofEntries(
                        Map.entry("spark.driver.host", "127.0.0.1"),
                        Map.entry("spark.ui.enabled", false),
                        Map.entry("spark.task.cpus", 2),
                        Map.entry("spark.scheduler.minRegisteredResourcesRatio", 1),
                        Map.entry("spark.cores.max", 4),
                        Map.entry("spark.locality.wait", 0),
                        Map.entry("spark.executor.extraClassPath", System.getProperty("java.class.path")),
                        Map.entry("spark.executor.extraJavaOptions", "-XX:+UseSerialGC -XX:TieredStopAtLevel=1"),
                        Map.entry("spark.serializer", "org.apache.spark.serializer.KryoSerializer"),
                        Map.entry("spark.plugins", FirstAttemptsFail.class.getName()),
                        Map.entry("spark.sql.warehouse.dir", System.getenv("SPARK_HOME") + "/warehouse"),
                        Map.entry("spark.sql.adaptive.enabled", false),
                        Map.entry("spark.sql.shuffle.partitions", 4)))
                .getOrCreate();
    }

    /** The rows in their order, cut into partitions; some are empty if there are fewer rows. */
    static Dataset<Row> table(String schema, List<Row> rows, int partitions) {
        JavaSparkContext context = JavaSparkContext.fromSparkContext(SPARK.sparkContext());
        return SPARK.createDataFrame(context.parallelize(rows, partitions), StructType.fromDDL(schema));
    }

    /** Runs the work while every task fails once, after it has computed its result. */
    static <T> T withFailingTasks(Callable<T> work) throws Exception {
        Semaphore failures = new Semaphore(0);
        SparkListener listener = new SparkListener() {
            @Override
            public void onTaskEnd(SparkListenerTaskEnd end) {
                if (end.reason() instanceof ExceptionFailure) {
                    failures.release();
                }
            }
        };
        SPARK.sparkContext().addSparkListener(listener);
        SPARK.sparkContext().setLocalProperty(FAILING, "yes");
        try {
            T result = work.call();
            assertTrue(failures.tryAcquire(30, TimeUnit.SECONDS), "no task failed");
            return result;
        } finally {
            SPARK.sparkContext().setLocalProperty(FAILING, null);
            SPARK.sparkContext().removeSparkListener(listener);
        }
    }

    static Matrix columns(List<Row> rows, int first, int count) {
        double[] values = new double[rows.size() * count];
        for (int i = 0; i < values.length; i++) {
            values[i] = ((Number) rows.get(i / count).get(first + i % count)).doubleValue();
        }
        return Matrix.ofRowMajor(rows.size(), count, values);
    }

    static void assertSameFit(Fit expected, Fit actual) {
        assertEquals(expected.samples(), actual.samples());
        assertEquals(expected.rank(), actual.rank());
        assertEquals(expected.sigma().orElseThrow(), actual.sigma().orElseThrow(), TOLERANCE);
        assertArrayEquals(
                expected.coefficients().toRowMajor(), actual.coefficients().toRowMajor(), TOLERANCE);
        assertArrayEquals(expected.intercept(), actual.intercept(), TOLERANCE);
    }

    static void assertRefused(String words, Executable call) {
        String message = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(message.contains(words), message);
    }

    public static final class FirstAttemptsFail implements SparkPlugin, ExecutorPlugin {
        @Override
        public DriverPlugin driverPlugin() {
            return null;
        }

        @Override
        public ExecutorPlugin executorPlugin() {
            return this;
        }

        @Override
        public void onTaskStart() {
            TaskContext task = TaskContext.get();
            if (task.getLocalProperty(FAILING) != null && task.attemptNumber() == 0) {
                task.addTaskCompletionListener((TaskCompletionListener) ended -> {
                    throw new IllegalStateException("a planned failure");
                });
            }
        }
    }
}
