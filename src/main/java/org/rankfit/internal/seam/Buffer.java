package org.rankfit.internal.seam;

/** One matrix for each item of a batch, in a backend's memory. Only that backend knows the layout. */
public interface Buffer {
    int rows();

    int columns();

    /** The number of entries of one item. */
    default int size() {
        return rows() * columns();
    }
}
