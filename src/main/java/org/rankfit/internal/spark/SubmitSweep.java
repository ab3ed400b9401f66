package org.rankfit.internal.spark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.apache.spark.sql.SparkSession;
import org.rankfit.spark.SparkSweep;
import org.rankfit.sweep.Sweep;
import org.rankfit.sweep.SweepResult;
import org.rankfit.sweep.SweepSpec;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The main class of the jar for spark-submit. */
@Command(name = "spark-submit rankfit-spark.jar", description = "Run a sweep on a Spark cluster.")
public final class SubmitSweep implements Callable<Integer> {
    @Parameters(paramLabel = "SPEC", description = "The sweep, as a JSON file on the driver.")
    Path spec = Path.of("");

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The driver's folder for the results. A sweep that was stopped goes on from there.")
    Path out = Path.of("");

    @Option(names = "--per-trial", description = "Also write trials.csv, with a row a trial and estimator.")
    boolean perTrial;

    @Option(names = "--overwrite", description = "Start afresh, deleting the folder's results.")
    boolean overwrite;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    public static void main(String[] args) {
        int status = new CommandLine(new SubmitSweep()).setExpandAtFiles(false).execute(args);
        // YARN takes any call of exit in a driver for a failure.
        if (status != ExitCode.OK) {
            System.exit(status);
        }
    }

    @Override
    public Integer call() {
        try {
            run();
            return ExitCode.OK;
        } catch (IOException | IllegalArgumentException | IllegalStateException e) {
            System.err.println("rankfit: " + e.getMessage());
            return e instanceof IllegalArgumentException ? ExitCode.USAGE : ExitCode.SOFTWARE;
        }
    }

    private void run() throws IOException {
        Sweep sweep = Sweep.of(SweepSpec.load(spec))
                .withOutput(out)
                .withPerTrial(perTrial)
                .withOverwrite(overwrite);
        SparkSession spark = SparkSession.builder().getOrCreate();
        try {
            SweepResult result = SparkSweep.run(spark, sweep);
            result.warnings().forEach(warning -> System.err.println("rankfit: warning: " + warning));
            System.out.println("Wrote the results to " + out + " (backend " + result.backend() + ")");
        } finally {
            spark.stop();
        }
    }
}
