package org.rankfit;

/**
 * Follows long work: a sweep's trials, the bytes of the files that are read, or the thousandths of a fit. It is called on the thread that asked for
 * the work, and an exception that it throws ends that work.
 */
@FunctionalInterface
public interface ProgressListener {
    /**
     * Called whenever more is done.
     *
     * @param done how much is finished
     * @param total how much there is in all, or -1 if that is not known, as for a pipe
     */
    void onProgress(long done, long total);
}
