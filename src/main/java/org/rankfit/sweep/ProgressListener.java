package org.rankfit.sweep;

/** Follows a sweep. It is called on the thread that runs the sweep, and an exception from it ends the run. */
@FunctionalInterface
public interface ProgressListener {
    /**
     * Called at the start, and whenever more trials are done.
     *
     * @param done the finished trials of all cells, with those that an earlier run recorded
     * @param total the trials of all cells
     */
    void onProgress(long done, long total);
}
