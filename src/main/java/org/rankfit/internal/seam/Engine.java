package org.rankfit.internal.seam;

import java.util.List;

/** One backend on its devices. Threads can share it. */
public interface Engine extends AutoCloseable {
    /** The unit in which {@link #sizedFor} is calibrated: the numbers of a trial with 50 features and 50 targets. */
    double TYPICAL_ITEM = 2 * 50 * 50;

    /** "cuda", "cpu" or "ejml". */
    String name();

    /** The hardware and libraries, for a person. */
    String device();

    /** What keeps this backend below its full speed here. */
    default List<String> notes() {
        return List.of();
    }

    /** Sentences for a result's warnings, if work on matrices of this order has fallen back to a slow path. */
    default List<String> slowdowns(int order) {
        return List.of();
    }

    /** How many threads should feed it side by side: its CPU threads, or its GPUs. */
    int workers();

    /** The backend for a whole job: this one, unless it is {@code auto}. The result is not closed. */
    default Engine chosenFor(Effort effort) {
        return this;
    }

    /**
     * The engine to use for a job that handles about this many numbers in all. A small job may do better without
     * kernels that take long to start. The result shares this engine's resources, and is not closed.
     */
    default Engine sizedFor(double numbers) {
        return this;
    }

    /** {@link #sizedFor} a job too small for any such kernels. */
    default Engine forSmallJob() {
        return sizedFor(0);
    }

    /**
     * How many items one worker should take at a time; at least 1.
     *
     * @param order the side of the largest square matrix that will be factorised
     * @param doublesPerItem about how many numbers one item keeps alive at its peak
     */
    int batchSize(int order, long doublesPerItem);

    /** Operations on batches of {@code items}, which may use every CPU thread, or the first GPU. */
    Kernels open(int items, int order);

    /** The same for one of the {@link #workers()}: the calling thread alone, or that worker's GPU. */
    Kernels openForWorker(int worker, int items, int order);

    @Override
    void close();
}
