package org.rankfit.sweep;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.rankfit.ProgressListener;
import org.rankfit.device.Backend;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.bridge.SweepAccess;
import org.rankfit.internal.sweep.Job;
import org.rankfit.internal.sweep.LocalRunner;
import org.rankfit.internal.sweep.TaskRunner;

/**
 * Runs the trials of a {@link SweepSpec}.
 *
 * <pre>{@code
 * SweepResult result = Sweep.of(spec).withOutput(Path.of("out")).run(backend);
 * }</pre>
 *
 * <p>A trial's numbers depend only on the seed, its cell's values and its index, so threads, backends and interruptions
 * change results by rounding at most. Memory does not grow with the trials. A sweep is immutable, and threads can share
 * it.
 */
public final class Sweep {
    static {
        SweepAccess.install(Sweep::runOn);
    }

    private final Job job;

    private Sweep(Job job) {
        this.job = job;
    }

    /**
     * Returns a sweep that writes no files.
     *
     * @param spec what to simulate
     * @return the sweep
     */
    public static Sweep of(SweepSpec spec) {
        return new Sweep(Job.of(spec.spec()));
    }

    /**
     * Writes summary.csv, report.html and run.json to a folder, and records finished trials there every second. A run on
     * a folder that has some of this spec's trials goes on from them.
     *
     * @param folder created if it is missing
     * @return a sweep with this setting
     */
    public Sweep withOutput(Path folder) {
        Objects.requireNonNull(folder, "folder");
        return new Sweep(new Job(job.spec(), folder, job.perTrial(), job.overwrite(), job.progress(), job.cancelled()));
    }

    /**
     * Sets whether the output folder also gets trials.csv, with each trial's error and rank.
     *
     * @param perTrial false by default
     * @return a sweep with this setting
     */
    public Sweep withPerTrial(boolean perTrial) {
        return new Sweep(new Job(job.spec(), job.folder(), perTrial, job.overwrite(), job.progress(), job.cancelled()));
    }

    /**
     * Sets whether a run first deletes the results in the output folder. Other files stay.
     *
     * @param overwrite false by default
     * @return a sweep with this setting
     */
    public Sweep withOverwrite(boolean overwrite) {
        return new Sweep(new Job(job.spec(), job.folder(), job.perTrial(), overwrite, job.progress(), job.cancelled()));
    }

    /**
     * Reports progress.
     *
     * @param listener told of the finished trials of all cells, with those that an earlier run recorded: first at the start
     * @return a sweep with this setting
     */
    public Sweep withProgress(ProgressListener listener) {
        return new Sweep(new Job(
                job.spec(), job.folder(), job.perTrial(), job.overwrite(), listener::onProgress, job.cancelled()));
    }

    /**
     * Lets another thread stop a run. Interrupting the thread that runs it does the same.
     *
     * @param cancelled asked several times a second, on the thread that runs the sweep
     * @return a sweep with this setting
     */
    public Sweep withCancellation(BooleanSupplier cancelled) {
        Objects.requireNonNull(cancelled, "cancelled");
        return new Sweep(new Job(job.spec(), job.folder(), job.perTrial(), job.overwrite(), job.progress(), cancelled));
    }

    /**
     * Makes the trials with the user's own code. The spec's estimators then run on its rows, without an intercept, and
     * with the cell's σ unless {@code knownSigma} is false.
     *
     * <p>With its own generator, estimator or metric, a sweep holds all rows of each trial. An output folder knows these
     * parts by their names alone, so give changed code a new name.
     *
     * @param name for the outputs: letters, digits, spaces and {@code _.=()+-}
     * @param generator replaces any earlier one
     * @return a sweep with this setting
     * @throws IllegalArgumentException if the name is not allowed, or a trial's rows do not fit in memory
     */
    public Sweep withGenerator(String name, TrialGenerator generator) {
        return with(ownParts().withGenerator(name, generator));
    }

    /**
     * Adds an estimator after those of the spec, which sees the same trials. An estimate's rank is the number of its
     * singular values above 10⁻⁹ times its largest entry.
     *
     * @param name for its rows of the results; see {@link #withGenerator}
     * @param estimator the code
     * @return a sweep with one more estimator
     * @throws IllegalArgumentException if the name is taken or not allowed, or a trial's rows do not fit in memory
     */
    public Sweep withEstimator(String name, TrialEstimator estimator) {
        return with(ownParts().withEstimator(name, estimator));
    }

    /**
     * Measures every estimate with the user's own code. Its value takes the error's place in all statistics and files.
     *
     * @param name for the outputs; see {@link #withGenerator}
     * @param metric replaces any earlier one
     * @return a sweep with this setting
     * @throws IllegalArgumentException if the name is not allowed, or a trial's rows do not fit in memory
     */
    public Sweep withMetric(String name, TrialMetric metric) {
        return with(ownParts().withMetric(name, metric));
    }

    private OwnParts ownParts() {
        return job.spec().experiment() instanceof OwnParts parts ? parts : OwnParts.NONE;
    }

    private Sweep with(OwnParts parts) {
        return new Sweep(new Job(
                job.spec().with(parts),
                job.folder(),
                job.perTrial(),
                job.overwrite(),
                job.progress(),
                job.cancelled()));
    }

    /**
     * Runs the trials on all the backend's threads or devices, and waits for them.
     *
     * @param backend where to compute
     * @return the statistics of each cell and estimator
     * @throws IOException if the output cannot be written; what was recorded stays
     * @throws IllegalArgumentException if the folder has another spec's results, or another sweep is writing to it
     * @throws java.util.concurrent.CancellationException if the run was stopped, after its trials are recorded
     */
    public SweepResult run(Backend backend) throws IOException {
        return runOn(new LocalRunner(DeviceAccess.engine(backend)));
    }

    private SweepResult runOn(TaskRunner runner) throws IOException {
        return new SweepResult(job.run(runner));
    }
}
