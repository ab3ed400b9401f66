package org.rankfit;

import org.rankfit.device.Backend;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.summary.Recording;

/**
 * Takes a system's instants as they arrive and builds their {@link Summary}, in memory that does not grow with their
 * number. It comes from {@link SystemIdentification#trajectoryBuilder}, and belongs to one thread.
 *
 * <p>Where the data decide how far back the lags reach, the first 4096 instants do, or those before the first summary.
 *
 * <p>Arrays are copied, so the caller can reuse them. A wrong length or a value that is not finite throws {@link
 * IllegalArgumentException}; that call adds nothing, and the builder stays usable. Once its backend is closed, it throws {@link IllegalStateException}.
 */
public final class TrajectoryBuilder implements AutoCloseable {
    private static final double[] NO_INPUT = {};

    private final Backend backend;
    private final Recording recording;

    TrajectoryBuilder(Backend backend, Recording recording) {
        this.backend = backend;
        this.recording = recording;
    }

    Recording recording() {
        return recording;
    }

    /**
     * Adds the next instant of a system without inputs.
     *
     * @param state its d states
     * @return this builder
     */
    public TrajectoryBuilder add(double[] state) {
        return add(state, NO_INPUT);
    }

    /**
     * Adds the next instant.
     *
     * @param state its d states
     * @param input its du inputs, which act on the states after it, and with feedthrough on this one too
     * @return this builder
     */
    public TrajectoryBuilder add(double[] state, double[] input) {
        open().add(state, input);
        return this;
    }

    /**
     * Makes the next instant start a new trajectory. Call it also in place of a missing row.
     *
     * @return this builder
     */
    public TrajectoryBuilder endTrajectory() {
        open().endTrajectory();
        return this;
    }

    /**
     * Adds a ready-made transition. These can come in any order, and leave the current trajectory as it is.
     *
     * @param past x<sub>t</sub>, …, x<sub>t−P+1</sub>, the latest first: P·d values
     * @param input u<sub>t</sub>, …, u<sub>t−Q+1</sub>, and then u<sub>t+1</sub> if there is feedthrough; empty if there
     *     are no inputs
     * @param next x<sub>t+1</sub>
     * @param weight finite and at least 0; usually 1
     * @return this builder
     */
    public TrajectoryBuilder addTransition(double[] past, double[] input, double[] next, double weight) {
        open().addTransition(past, input, next, weight);
        return this;
    }

    /** {@return the summary of all transitions since the start, or the last cut} More can be added afterwards. */
    public Summary build() {
        return new Summary(open().schema(), recording.moments(), recording.excerpt());
    }

    /**
     * Ends a block of time. The trajectory goes on, so no transition is lost between two blocks.
     *
     * @return what {@link #build()} would; later summaries leave these transitions out
     */
    public Summary cut() {
        Summary block = build();
        recording.clear();
        return block;
    }

    /** Frees the device memory in use since the last summary. Later calls throw IllegalStateException. */
    @Override
    public void close() {
        recording.close();
    }

    /** Throws once the backend is closed. */
    private Recording open() {
        DeviceAccess.engine(backend);
        return recording;
    }
}
