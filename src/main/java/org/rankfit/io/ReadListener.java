package org.rankfit.io;

/** Hears how far reading has come, on the reading thread. An exception that it throws ends the reading. */
@FunctionalInterface
public interface ReadListener {
    /**
     * Called after about every 65,000 numbers.
     *
     * @param done the bytes read so far, as they are stored
     * @param total the bytes to read in all, or -1 if a file is a pipe
     */
    void progress(long done, long total);
}
