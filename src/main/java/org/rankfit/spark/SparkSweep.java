package org.rankfit.spark;

import java.io.IOException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.rankfit.internal.bridge.SweepAccess;
import org.rankfit.internal.spark.jobs.ClusterRunner;
import org.rankfit.sweep.Sweep;
import org.rankfit.sweep.SweepResult;

/**
 * Runs a {@link Sweep} on a cluster.
 *
 * <p>Ranges of trials become tasks. A task computes on the GPU that Spark assigned to it, or else on its executor's
 * {@code auto} backend, with as many threads as it has cores. The results equal those of {@link Sweep#run} to rounding,
 * and either can resume the other's folder. The driver's memory does not grow with the trials.
 */
public final class SparkSweep {
    private SparkSweep() {}

    /**
     * Runs the trials and waits for them. Progress and cancellation are handled on the calling thread.
     *
     * @param spark a classic session; Spark Connect has no tasks to give
     * @param sweep its output folder, if any, is on the driver's file system
     * @return the statistics of each cell and estimator
     * @throws IOException if the output cannot be written; what was recorded stays
     * @throws IllegalArgumentException if the folder has another spec's results, or another sweep is writing to it
     * @throws IllegalStateException if Spark gives up on a task; what was recorded stays
     * @throws java.util.concurrent.CancellationException if the run was stopped, after its trials are recorded
     */
    public static SweepResult run(SparkSession spark, Sweep sweep) throws IOException {
        ClusterRunner runner = new ClusterRunner(JavaSparkContext.fromSparkContext(spark.sparkContext()));
        return SweepAccess.run(sweep, runner);
    }
}
